// What earlier releases wrote must still open, and give the exact solution of the model that it was made from.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, loadProjection, project } from "../runtime/index.js";
import { burnsidePrice } from "./support/burnside.js";
import { ROOT, saddlepath, scratchFolder } from "./support/cli.js";
import { assertNear } from "./support/near.js";

const RELEASED = join(ROOT, "test/fixtures/released");

function assertHasFields(now, then, path: string) {
  assert.is(typeof now, typeof then, path);
  if (typeof then === "number") assertNear(now, then, 1e-9, path);
  else if (typeof then !== "object" || then === null) assert.is(now, then, path);
  else for (const key of Object.keys(then)) assertHasFields(now[key], then[key], `${path}.${key}`);
}

for (const version of readdirSync(RELEASED)) {
  const read = (name: string) => readFileSync(join(RELEASED, version, name), "utf8");
  const load = (name: string) => import(pathToFileURL(join(RELEASED, version, name)).href);

  test(`${version}: generated modules, a saved solution and exported files`, async () => {
    const { default: model } = await load("generated/index.js");
    const third = createSolver(model, { order: 3 }).solve();
    const exact = burnsidePrice(third.parameters, 0.028);
    const solutions = [
      project(model, { method: "chebyshev" }),
      loadProjection(model, read("saved.json")),
      await load("global.mjs"),
    ];
    const priceBy = (solution) => solution.simulate({ periods: 1, shocks: { e: [0.01] } }).y[0];
    for (const solution of solutions) assertNear(priceBy(solution), exact, 1e-7);
    for (const solution of [third, await load("third.mjs")]) assertNear(priceBy(solution), exact, 2e-3);
    assert.throws(
      () => createSolver({ ...model, contract: 99 }),
      (error) => error.code === "contract-version",
    );
  });

  test(`${version}: every field of the results file is still written`, () => {
    const { stdout } = saddlepath([join(RELEASED, version, "burnside.mod"), "--json", "-", "--out", scratchFolder()]);
    assertHasFields(JSON.parse(stdout), JSON.parse(read("results.json")), "results");
  });
}

test.run();
