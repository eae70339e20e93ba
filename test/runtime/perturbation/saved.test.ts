import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { modelFromText, restoreModel, runText } from "../../../generator/index.js";
import { createSolver, loadSolution } from "../../../runtime/index.js";
import { assertNear } from "../../support/near.js";

const TEXT = readFileSync(new URL("../../../examples/rbc.mod", import.meta.url), "utf8");
const model = modelFromText(TEXT, { order: 3 });

const viewsOf = (solution) => [
  solution.steadyState,
  solution.parameters,
  solution.eigenvalues,
  solution.rule,
  solution.irf("e", { periods: 5, replications: 2 }),
  solution.simulate({ periods: 20, seed: 3 }),
  solution.moments({ periods: 50 }),
];

test("a solution of any kind comes back from JSON with the same bits", () => {
  for (const options of [{}, { order: 2 }, { order: 3, skewness: [[1e-6]] }, { persistence: [[0.5]] }]) {
    const solution = createSolver(model, options).solve({ beta: 0.98 });
    assert.equal(viewsOf(loadSolution(model, JSON.stringify(solution))), viewsOf(solution));
    assert.equal(viewsOf(loadSolution(model, structuredClone(solution.toJSON()))), viewsOf(solution));
  }
});

test("a solution that is damaged, newer, or of another model is refused", () => {
  const saved = createSolver(model).solve().toJSON();
  const other = modelFromText("var y; model; y = 0; end;");
  for (const [target, json, reason] of [
    [model, { ...saved, sigma: [] }, /damaged/],
    [model, { ...saved, linear: { ...saved.linear, units: saved.linear.units.map(() => null) } }, /damaged/],
    [model, { ...saved, formatVersion: 99 }, /version 99/],
    [model, "{", /damaged/],
    [model, model.toJSON(), /not a saved perturbation/],
    [other, saved, /differ/],
  ])
    assert.throws(
      () => loadSolution(target, json),
      (error) => error.code === "invalid-argument" && reason.test(error.message),
    );
});

test("a saved model keeps its companions and options", () => {
  const first = modelFromText('@#include "rest.mod"', {
    defines: { level: 3 },
    readFile: (path) => (path === "rest.mod" ? "var y; model; y = @{level}; end;" : undefined),
  });
  assert.equal(createSolver(restoreModel(JSON.stringify(first))).solve().steadyState, { y: 3 });
});

test("runText lists a file's fault, throws for a wrong call, and stringifies as the results file", () => {
  assert.is(runText("var y; model; y = a; end;").diagnostics[0].code, "undeclared-name");
  assert.throws(() => runText(TEXT, { parameters: { bta: 1 } }), /no parameter "bta"/);
  const heard = [];
  const results = runText("var y; varexo e; model; y = y(-1)/2 + e; end; stoch_simul(order=1);", {
    parameters: { "stderr e": 2 },
    irf: 3,
    onStep: ({ command }) => heard.push(command),
  });
  assert.equal(heard, ["stoch_simul"]);
  assertNear(JSON.parse(JSON.stringify(results)).steps[0].irfs.e.y, [2, 1, 0.5], 1e-12);
});

test.run();
