import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { optimizeRule } from "../../../runtime/policy-entry.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// With shocks that do not last, p = u/(1 + κa) and x = −a·p, so the loss is (1 + λa² − wa)/(1 + κa)².
const text = (weights, more = "") => `var p x; varexo u; parameters a kappa; a = 1; kappa = 0.5;
  model(linear); p = 0.99*p(+1) + kappa*x + u; x = -a*p; end; shocks; var u = 1; end;
  optim_weights; ${weights} end; osr_params a; ${more} osr(irf=1);`;
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test("the best rule is the closed form's, a covariance counts once, and stoch_simul follows at it", () => {
  const run = runText(text("p 1; x 0.1;"));
  const [rule, solved] = run.steps;
  assertNear([rule.parameters.a, rule.loss, solved.irfs.u.p[0]], [5, 1 / 3.5, 1 / 3.5], 1e-5);
  assert.equal(codes(run), []);
  assertNear(
    runText(text("p 1; x 0.1; p, x (0.2);")).steps[0].parameters.a,
    (2 * 0.5 + 0.2) / (2 * 0.1 + 0.5 * 0.2),
    1e-4,
  );
});

test("a rule at a bound, and one that runs off to infinity, are named", () => {
  const bounded = runText(text("p 1; x 0.1;", "osr_params_bounds; a, 0, 3; end;"));
  assert.equal(
    [bounded.steps[0].parameters, bounded.steps[0].atBounds, codes(bounded)],
    [{ a: 3 }, ["a"], ["rule-at-bound"]],
  );
  const free = runText(text("p 1;"));
  assert.equal([free.steps[0].unbounded, codes(free)], [["a"], ["rule-unbounded"]]);
  assert.ok(free.steps[0].loss < 1e-9);
});

test("a program can change the problem, and hears that the model's defaults are not the optimum", () => {
  const model = modelFrom(text("p 1; x 0.1;"));
  assertNear(optimizeRule(model, { parameters: { kappa: 0.2 } }).parameters.a, 2, 1e-4);
  assertNear(optimizeRule(model, { weights: { p: 1, x: 0.25 }, bounds: { a: [0, 10] } }).parameters.a, 2, 1e-4);
  const warnings: string[] = [];
  createSolver(model, { onWarning: ({ message }) => warnings.push(message) }).solve();
  assert.match(warnings[0], "at its optimal parameters");
});

test("MATLAB code reads the loss, and a start without a solution is an error", () => {
  const { last } = runText(
    `${text("p 1; x 0.1;")}\nset_param_value('kappa', oo_.osr.objective_function);\nstoch_simul(order=1);`,
  );
  assertNear(last.parameters.kappa, 1 / 3.5, 1e-8);
  assert.is(runText(text("p 1;").replace("a = 1;", "a = -1;")).error.code, "indeterminacy");
});

test.run();
