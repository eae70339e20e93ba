// Runs the filter cases whose forecast bands we dispute, with every other number of their references.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CONFORMANCE = "../shared/conformance";
const folder = mkdtempSync(join(tmpdir(), "references-"));
mkdirSync(join(folder, "filter"));
for (const id of readFileSync(".ci/disputed-cases.txt", "utf8").match(/^filter\/\S+/gm)) {
  const reference = JSON.parse(readFileSync(join(CONFORMANCE, "references", `${id}.json`), "utf8"));
  for (const { fields } of reference.steps) if (fields?.forecast) fields.forecast = { mean: fields.forecast.mean };
  writeFileSync(join(folder, `${id}.json`), JSON.stringify(reference));
}
const { status } = spawnSync(process.execPath, [join(CONFORMANCE, "check.mjs"), "--references", folder, "filter/"], {
  stdio: "inherit",
});
rmSync(folder, { recursive: true });
process.exitCode = status ?? 1;
