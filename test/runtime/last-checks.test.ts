// Each solver ends with a check of its own. It must pass the true answer, and catch one that is spoiled.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { firstViolation } from "../../runtime/foresight/check.js";
import { Horizon } from "../../runtime/foresight/horizon.js";
import { StackedSystem } from "../../runtime/foresight/stacked.js";
import { dense } from "../../runtime/linalg/matrix.js";
import { RuleCheck } from "../../runtime/perturbation/check.js";
import { requireHigherTerms } from "../../runtime/perturbation/higher/check.js";
import { curvedEquations } from "../../runtime/perturbation/higher/curvature.js";
import { Perturber } from "../../runtime/perturbation/perturb.js";
import { checkOnPath } from "../../runtime/projection/check.js";
import { Effort } from "../../runtime/projection/effort.js";
import { ProjectionLaw } from "../../runtime/projection/law.js";
import { project } from "../../runtime/projection/project.js";
import { ModelState } from "../../runtime/state/state.js";
import { SteadyCheck } from "../../runtime/steady/check.js";
import { ROOT } from "../support/cli.js";
import { failure } from "../support/linear-model.js";
import { modelFrom } from "../support/model.js";

const RBC = readFileSync(join(ROOT, "examples/rbc.mod"), "utf8");

function stateOf(text, options?) {
  const state = new ModelState(modelFrom(text, options));
  state.loadDefaults();
  return state;
}

test("a steady state: any one value that is off by 1e-5 of itself", () => {
  const state = stateOf(RBC);
  const { y, x, p } = state.findSteadyState();
  const check = new SteadyCheck(state.model);
  assert.equal(check.violated(y, x, p), []);
  y.forEach((level, i) => assert.not.equal(check.violated(y.with(i, level + 1e-5 * (level || 1)), x, p), [], `${i}`));
});

test("a steady state: tiny residuals of tiny terms, and values beside a pole", () => {
  for (const [equation, value] of [
    ["exp(-y) = 0", 151],
    ["1/y = 0", 8e11],
    ["1/y = 2/y", 1e-30],
    ["1/(y - 1) = 0", 1 + 1e-12],
  ]) {
    const { model, x, p } = stateOf(`var y; model; ${equation}; end;`);
    assert.equal(new SteadyCheck(model).violated(Float64Array.of(value), x, p), [0], equation);
  }
});

test("a path: one early value of an economy that grows by 10¹²", () => {
  const { model, p } = stateOf("var a y; model; a = 1.05*a(-1); y = a^0.67; end;");
  const system = new StackedSystem(model, new Horizon(model, model.dynamic.sparsity, 600), p, new Float64Array(2), []);
  for (let t = 0; t <= 600; t++) system.y.set([1.05 ** t, 1.05 ** (0.67 * t)], 2 * t);
  assert.is(firstViolation(system), -1);
  system.y[2 * 3 + 1] *= 1 + 1e-5;
  assert.is(firstViolation(system), 2 * 2 + 1);
});

test("a rule: each kind of term, up to third order", () => {
  const state = stateOf(RBC.replace("stderr 0.01", "stderr 0.2"), { order: 3 });
  const { model } = state;
  const { linear, higher } = new Perturber(model, 3).solve(state).dynamics;
  const point = state.findSteadyState();
  const z = Float64Array.from([...point.y, ...point.y, ...point.y, ...point.x]);
  const values = model.higher.derivatives.map(({ sparsity, evaluate }) => {
    const out = new Float64Array(sparsity.flat().length);
    evaluate(z, point.p, z.subarray(12), out);
    return out;
  });
  const curvature = { equations: curvedEquations(model.higher.derivatives), values };
  const check = new RuleCheck(model);
  const run = (rule, terms) => {
    check.requireFirstOrder(point, rule);
    requireHigherTerms(check, curvature, rule, terms, dense(1, 1, state.sigma));
  };
  run(linear, higher);
  const spoiled = (matrix, k) => ({ ...matrix, data: matrix.data.with(k, matrix.data[k] * 1.001 + 1e-3) });
  linear.g.data.forEach((_, k) => failure("no-convergence", () => run({ ...linear, g: spoiled(linear.g, k) }, higher)));
  for (const name of ["second", "third", "riskSlope"])
    failure("no-convergence", () => run(linear, { ...higher, [name]: spoiled(higher[name], higher[name].cols) }));
  failure("no-convergence", () => run(linear, { ...higher, secondRisk: higher.secondRisk.map((risk) => risk * 1.01) }));
});

test("a global solution: a policy that is 10% too high", () => {
  const state = stateOf(RBC);
  const saved = project(state.model, { method: "chebyshev", degree: 4 }).toJSON();
  const warningsOf = (values) => {
    const codes = [];
    Array.from(
      checkOnPath(new ProjectionLaw(state.model, { ...saved, values }), new Effort(), (code) => codes.push(code)),
    );
    return codes;
  };
  assert.equal(warningsOf(saved.values), []);
  assert.equal(
    warningsOf(
      saved.values.with(
        1,
        saved.values[1].map((c) => 1.1 * c),
      ),
    ),
    ["inaccurate"],
  );
});

test.run();
