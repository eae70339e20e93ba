// Runs the conformance cases whose id contains one of the given words. The cases of wrong-references.txt then run
// again, on copies of their references without the autocorrelations, so that all else in them is still checked.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const FOLDER = "../shared/conformance";
const WRONG = ".ci/wrong-references.txt";
const passes = (...args) =>
  spawnSync(process.execPath, [`${FOLDER}/check.mjs`, ...args], { stdio: "inherit" }).status === 0;

const copies = mkdtempSync(join(tmpdir(), "references-"));
for (const [id] of readFileSync(WRONG, "utf8").matchAll(/^[^#\s]+/gm)) {
  const reference = JSON.parse(readFileSync(`${FOLDER}/references/${id}.json`, "utf8"));
  for (const step of reference.steps) delete step.moments?.autocorrelation;
  writeFileSync(join(copies, `${basename(id)}.json`), JSON.stringify(reference));
}
const outcomes = [passes("--except", WRONG, ...process.argv.slice(2)), passes("--references", copies)];
rmSync(copies, { recursive: true });
process.exitCode = outcomes.every(Boolean) ? 0 : 1;
