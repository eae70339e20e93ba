// Needs a running Slurm, as .ci/run starts one.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, saddlepath, scratchFolder } from "../../support/cli.js";

function slurmTest(name: string, body: () => Promise<void>) {
  if (process.env.SADDLEPATH_TEST_SLURM) return test(name, body);
  console.log(`Not run, as it submits jobs to Slurm; set SADDLEPATH_TEST_SLURM=1 where one runs: ${name}`);
  test.skip(name, body);
}

const slurm = (command: string, ...args: string[]) => spawnSync(command, args, { encoding: "utf8" }).stdout.trim();

/** Submits, and gives the array's number and a wait for the merging job. */
function submitted(args: string[], cwd: string) {
  const { status, stdout, stderr } = saddlepath(args, { cwd });
  assert.is(status, 0, stderr);
  const [array, merge] = [...stdout.matchAll(/job (\d+)/gi)].map(([, job]) => job);
  return { array, merged: () => until(() => slurm("squeue", "-h", "-j", merge) === "") };
}

async function until(holds: () => boolean) {
  for (let waits = 0; !holds(); waits++) {
    assert.ok(waits < 3000, slurm("squeue"));
    await sleep(100);
  }
}

const logOfMerge = (out: string) =>
  readFileSync(
    join(
      out,
      readdirSync(out).find((name) => name.startsWith("slurm-")),
      "merge.log",
    ),
    "utf8",
  );

slurmTest("a sweep as a job array gives the file of one process, whatever its paths hold", async () => {
  const cwd = scratchFolder();
  const [file, out] = ["it's $(touch x) `touch y`.mod", 'a "b" %j\n#SBATCH --hold\n;é'];
  copyFileSync(join(ROOT, "examples/nk.mod"), join(cwd, file));
  const flags = ["sweep", file, "--over", "phi_pi=0:3:50", "--over", "stderr e_u=1,2", "--measure", "std:pi"];
  const { array, merged } = submitted(
    [...flags, "--out", out, "--slurm", "3", "--", "--comment=mine", "--time=5"],
    cwd,
  );
  assert.match(slurm("scontrol", "show", "job", array), "Comment=mine");
  await merged();
  saddlepath([...flags, "--out", "whole"], { cwd });
  assert.match(logOfMerge(join(cwd, out)), "Wrote");
  assert.is(`${readFileSync(join(cwd, out, "sweep.csv"))}`, `${readFileSync(join(cwd, "whole/sweep.csv"))}`);
  assert.equal(readdirSync(cwd).sort(), [out, file, "whole"]);
});

slurmTest(
  "a cancelled task is named by the merge, and a second submission finishes the chains of an unbroken run",
  async () => {
    const cwd = scratchFolder();
    const flags = [join(ROOT, "examples/estimation.mod"), "--draws", "30000", "--chains", "2", "--no-report"];
    const args = [...flags, "--out", "split", "--json", "split.json", "--slurm", "2"];
    const first = submitted(args, cwd);
    await until(() => existsSync(join(cwd, "split/parts/chains-2-of-2/part.json")));
    slurm("scancel", "--signal=KILL", `${first.array}_2`);
    await first.merged();
    assert.match(logOfMerge(join(cwd, "split")), "2/2");
    await submitted(args, cwd).merged();
    const whole = JSON.parse(saddlepath([...flags, "--out", "whole", "--json", "-"], { cwd }).stdout);
    assert.equal(JSON.parse(readFileSync(join(cwd, "split.json"), "utf8")).steps, whole.steps);
  },
);

test.run();
