import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { loadModel } from "../generator/node/index.js";
import { createSolver, perfectForesight } from "../runtime/index.js";
import { ROOT } from "./support/cli.js";
import { assertNear } from "./support/near.js";

function recorded(kind) {
  const folder = join(ROOT, "test/fixtures/dynare", kind);
  return readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
}

function assertSamePaths(ours, dynares) {
  for (const [name, path] of Object.entries(dynares))
    assertNear(ours[name], path, 1e-8 * Math.max(1, ...path.map(Math.abs)));
}

for (const { file, order, shocks, paths } of recorded("higher")) {
  test(`${file} at order ${order} follows Dynare's path under large shocks`, async () => {
    const solver = createSolver(await loadModel(join(ROOT, "examples", file), { order }), { order });
    assertSamePaths(solver.solve().simulate({ periods: 8, shocks, pruning: false }), paths);
  });
}

for (const { file, paths } of recorded("foresight")) {
  test(`${file} has Dynare's path under perfect foresight`, async () => {
    assertSamePaths(perfectForesight(await loadModel(join(ROOT, "examples", file))).paths, paths);
  });
}

test.run();
