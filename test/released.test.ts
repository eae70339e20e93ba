// What earlier releases wrote must still open, and give the exact solution of the model that it was made from.
import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectIn } from "../examples/playground/link.js";
import { restoreModel } from "../generator/index.js";
import { createSolver, loadProjection, loadSolution, project } from "../runtime/index.js";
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

// y = rho*y(-1) + e, with data.
for (const version of readdirSync(RELEASED).filter((own) => existsSync(join(RELEASED, own, "ar.mod")))) {
  const read = (name: string) => readFileSync(join(RELEASED, version, name), "utf8");
  function inCopy() {
    const cwd = scratchFolder();
    cpSync(join(RELEASED, version), cwd, { recursive: true });
    const run = (...args: string[]) => {
      const { status, stdout, stderr } = saddlepath([...args, "--no-report"], { cwd });
      assert.is(status, 0, stderr);
      return stdout;
    };
    return { cwd, run, estimation: (...args: string[]) => JSON.parse(run(...args, "--json", "-")).steps[0] };
  }
  const [then] = JSON.parse(read("estimation.json")).steps;

  test(`${version}: a saved model, a saved perturbation and a link`, () => {
    const model = restoreModel(read("model.json"));
    assertNear(loadSolution(model, read("perturbation.json")).irf("e", { periods: 3 }).y, [1, 0.8, 0.64], 1e-14);
    const { file, files, values } = projectIn(read("link.txt"));
    assert.equal([files.get(file), values], [read("ar.mod"), { rho: 0.8 }]);
  });

  test(`${version}: a mode file, draws and the parts of an estimation`, () => {
    const { cwd, estimation } = inCopy();
    writeFileSync(
      join(cwd, "again.mod"),
      read("ar.mod").replace("mh_replic=100", "mh_replic=0, mode_compute=0, mode_file='ar/ar_mode.mat'"),
    );
    assertHasFields(estimation("again.mod").start.values, then.mode.values, "mode");
    assertHasFields(estimation("merge", "chains", "ar.mod").posterior.mean, then.posterior.mean, "parts");
    const stored = readFileSync(join(cwd, "ar/draws/chain-1.bin"));
    estimation("ar.mod", "--resume", "--draws", "200");
    const longer = readFileSync(join(cwd, "ar/draws/chain-1.bin"));
    assert.ok(longer.length > stored.length && longer.subarray(0, stored.length).equals(stored));
  });

  test(`${version}: the parts of a sweep merge to its files, whose points can be swept again`, () => {
    const { cwd, run } = inCopy();
    run("merge", "sweep", "--out", "merged");
    assert.is(readFileSync(join(cwd, "merged/sweep.csv"), "utf8"), read("sweep/sweep.csv"));
    assertHasFields(
      JSON.parse(readFileSync(join(cwd, "merged/sweep.json"), "utf8")),
      JSON.parse(read("sweep/sweep.json")),
      "sweep",
    );
    assert.match(
      run("sweep", "ar.mod", "--points", "sweep/sweep.csv", "--out", "again"),
      /determinate +3[^]*unstable +1/,
    );
  });
}

test.run();
