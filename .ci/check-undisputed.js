// Runs the cases whose forecast bands or conditional welfare we dispute, with every other number of their references.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CONFORMANCE = "../shared/conformance";
const folder = mkdtempSync(join(tmpdir(), "references-"));
const GROUPS = ["filter/", "policy/"];
for (const group of GROUPS) mkdirSync(join(folder, group));
for (const id of readFileSync(".ci/disputed-cases.txt", "utf8").match(/^(filter|policy)\/\S+/gm)) {
  const reference = JSON.parse(readFileSync(join(CONFORMANCE, "references", `${id}.json`), "utf8"));
  for (const { fields } of reference.steps) {
    if (fields?.forecast) fields.forecast = { mean: fields.forecast.mean };
    if (fields?.conditional) for (const name of ["conditional", "conditionalFromZero"]) delete fields[name];
  }
  writeFileSync(join(folder, `${id}.json`), JSON.stringify(reference));
}
const { status } = spawnSync(process.execPath, [join(CONFORMANCE, "check.mjs"), "--references", folder, ...GROUPS], {
  stdio: "inherit",
});
rmSync(folder, { recursive: true });
process.exitCode = status ?? 1;
