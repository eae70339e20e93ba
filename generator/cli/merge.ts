import { basename, dirname, join, resolve } from "node:path";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { MergedDraws } from "../node/merged-draws.js";
import { digestOfFile, digestOfModel, gatherParts, type FoundPart } from "../node/parts.js";
import type { SweepPart } from "../node/sweep-files.js";
import { isFile } from "../node/write.js";
import { Invocation, folderOfModel, usageError } from "./arguments.js";
import type { ChainsAbout } from "./chain-shards.js";
import { run } from "./run.js";
import { finishSweep } from "./sweep-output.js";

const changedSince = (path: string): SaddlepathError =>
  new SaddlepathError("invalid-value", `${path} has changed since the parts were made.`, {
    hint: "Undo the change, or run the shards again.",
  });

/** Runs the file, whose first chains are then found drawn. */
function mergeChains(
  call: Invocation,
  parts: readonly FoundPart<ChainsAbout>[],
  out: string,
  file = parts[0].about.file,
): Promise<number> {
  for (const [name, stored] of Object.entries(parts[0].about.companions)) {
    const path = resolve(dirname(file), name);
    if (isFile(path) && digestOfFile(path) !== stored) throw changedSince(path);
  }
  const archive = new MergedDraws(join(out, "draws"), parts);
  const flags = [
    ...parts[0].about.flags.filter((flag) => !/^--(json|out|open)\b/.test(flag)),
    ...call.flagsToRepeat((flag) => flag !== "out"),
  ];
  return run(new Invocation(["run", `--out=${out}`, ...flags, "--", file]), undefined, (model) => {
    if (digestOfModel(model) !== parts[0].digests["the model"] && digestOfFile(file) !== parts[0].about.text)
      throw changedSince(file);
    return { sharedChains: (estimation) => (estimation === 1 ? { archive, resumption: "finish" } : undefined) };
  });
}

/** `saddlepath merge`. A model file among the operands stands for its folder of results, or for itself after a move. */
export async function merge(call: Invocation): Promise<number> {
  const file = call.operands.find(isFile);
  const named = call.operands.filter((operand) => operand !== file);
  const fallback = call.text("out") ?? (file && folderOfModel(file));
  if (named.length === 0 && !fallback) throw usageError("merge needs the folder that the shards were given as --out.");
  const folders = named.length > 0 ? named : [fallback!];
  const [parts, out] = [gatherParts(folders), call.text("out") ?? folders[0]];
  if (parts[0].kind === "chains") return mergeChains(call, parts as FoundPart<ChainsAbout>[], out, file);
  const [stray] = call.flagsToRepeat((flag) => !["out", "open", "no-report"].includes(flag));
  if (stray) throw usageError(`${stray.split("=")[0]} serves an estimation, and these are parts of a sweep.`);
  const { model } = (parts[0] as SweepPart).about;
  if (file && basename(file) !== model)
    throw new SaddlepathError("invalid-value", `The parts are from ${model}, not from ${file}.`);
  await finishSweep({ outputFolder: out, has: (flag) => call.has(flag) }, parts as SweepPart[]);
  return 0;
}
