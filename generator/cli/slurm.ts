// Submits shards as a job array, and a job that merges them.

import { spawnSync } from "node:child_process";
import { mkdtempSync, mkdirSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { counted } from "../../runtime/core/names.js";
import { generatedHeader } from "../emit/header.js";
import { accessing } from "../node/file-error.js";
import { writeAtomically } from "../node/write.js";
import { usageError, type Invocation } from "./arguments.js";
import type { FlagName } from "./flags.js";
import { print } from "./terminal.js";

/** Those of the merging job alone, and those that are written anew. */
const OF_MERGE: readonly FlagName[] = ["json", "no-report"];
const REPLACED: readonly FlagName[] = ["slurm", "out", "seed"];

const ESCAPES: Readonly<Record<string, string>> = { "'": `'\\''`, "\n": `'$'\\n''`, "\r": `'$'\\r''` };

/** The shell reads nothing inside single quotes. A line break is spelt out, since sbatch reads the script by lines. */
const quoted = (word: string): string => `'${word.replace(/['\n\r]/g, (character) => ESCAPES[character])}'`;

function script(words: readonly string[], end = ""): string {
  const command = [process.execPath, realpathSync(process.argv[1]), ...words].map(quoted).join(" \\\n  ");
  return `#!/usr/bin/env bash\n# ${generatedHeader("a call with --slurm")
    .slice(3)
    .replace(/\. Edit.*/, ".")}exec ${command}${end}\n`;
}

/** Slurm fills in %a and the like anywhere in the path, unless it has a backslash. */
const logTo = (folder: string, name: string): string =>
  folder.includes("\\")
    ? `--output=${folder.replaceAll("\\", "\\\\")}/${name.replace("-%a", "")}`
    : `--output=${folder.replaceAll("%", "%%")}/${name}`;

/** Returns the job's number. The user's options come after our defaults, and so win. */
function sbatch(folder: string, name: string, options: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync(
    "sbatch",
    ["--parsable", `--chdir=${folder}`, "--open-mode=append", ...options, join(folder, name)],
    { encoding: "utf8" },
  );
  if (error)
    throw new SaddlepathError("invalid-argument", "Slurm's sbatch was not found on the PATH.", {
      hint: "Run this where you submit jobs; or use --shard and merge with another engine.",
    });
  const job = /^\d+/m.exec(stdout)?.[0];
  if (!job && status !== 0) throw new SaddlepathError("invalid-argument", `sbatch refused the job.\n${stderr.trim()}`);
  process.stderr.write(stderr);
  if (!job) throw new SaddlepathError("invalid-argument", "sbatch submitted no job.");
  return job;
}

/** `seed` is the one that was given or drawn, which every task must have. */
export function submit(call: Invocation, tasks: number, seed: unknown): number {
  const taken = call.forSbatch.find((word) => /^(-a|--arr|--wrap)/.test(word));
  if (taken) throw usageError(`--slurm makes the job array itself, so sbatch cannot be given ${taken}.`);
  if (call.has("open") || call.text("json") === "-")
    throw usageError("A batch job has no screen, so --open and --json - do not go with --slurm.");
  const out = resolve(call.outputFolder);
  // Each submission has its own folder, so that its logs stay apart.
  const folder = accessing("write", out, () => (mkdirSync(out, { recursive: true }), mkdtempSync(join(out, "slurm-"))));
  const flags = call.flagsToRepeat((flag) => !OF_MERGE.includes(flag) && !REPLACED.includes(flag));
  const task = [
    call.command,
    resolve(call.file),
    `--out=${out}`,
    ...flags,
    ...(seed === undefined ? [] : [`--seed=${seed}`]),
  ];
  writeAtomically(join(folder, "task.sh"), script(task, ` \\\n  "--shard=$SLURM_ARRAY_TASK_ID/${tasks}"`));
  writeAtomically(
    join(folder, "merge.sh"),
    script(["merge", out, ...call.flagsToRepeat((flag) => OF_MERGE.includes(flag))]),
  );
  const array = sbatch(folder, "task.sh", [
    "--job-name=saddlepath",
    logTo(folder, "task-%a.log"),
    "--requeue",
    ...call.forSbatch,
    `--array=1-${tasks}`,
  ]);
  print(`Submitted ${counted(tasks, "task")} as job ${array}.`);
  // After a failure too, so that its log says which part is missing.
  const merging = sbatch(folder, "merge.sh", [
    "--job-name=saddlepath-merge",
    logTo(folder, "merge.log"),
    ...call.forSbatch,
    `--dependency=afterany:${array}`,
  ]);
  print(`Job ${merging} merges them into ${call.outputFolder}. The scripts and logs are in ${folder}.`);
  return 0;
}
