import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../runtime/index.js";
import { modelFrom, runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const TWO_SHOCKS = "var y; varexo u, e; parameters phi; phi = 0.5; model(linear); y = u + e; end;";
const covariance = (statements) => {
  const { u, e } = runText(`${TWO_SHOCKS}\n${statements}\nstoch_simul;`).last.shockCovariance;
  return [u.u, u.e, e.u, e.e];
};

test("every way to give a covariance matrix gives the same one", () => {
  const ways = [
    "shocks; var u = 4; var e = 9; var u, e = phi*6; end;",
    "shocks; corr e, u = phi; var u; stderr 2; var e; stderr 3; end;",
    "Sigma_e = [4 (phi*6); 9];",
    "Sigma_e = [4; (phi*6), 9];",
    "Sigma_e_ = [9 3; 3 4];",
  ];
  for (const way of ways) assertNear(covariance(way), [4, 3, 3, 9], 1e-15, way);
});

test("a matrix of the wrong shape, or a correlation above one, is refused", () => {
  for (const statement of ["Sigma_e = [1 2 3];", "Sigma_e = [1 0; 0.5 1];", "shocks; corr u, e = 2; end;"]) {
    assert.is(runText(`${TWO_SHOCKS}\n${statement}`).error.code, "invalid-covariance");
  }
});

const DERIVED = `var y; varexo e; parameters r beta; annual = 0.04;
  r = annual/4; beta = 1/(1 + r); model; y = beta + e; end; shocks; var e; stderr r; end;
  stoch_simul(order=1, irf=3); r = 0.5; beta = 2*r; stoch_simul;`;

test("commands see the values then in force, and keep earlier options", () => {
  const { steps } = runText(DERIVED);
  assert.equal(
    steps.map(({ steadyState }) => steadyState.y),
    [1 / 1.01, 1],
  );
  assert.is(steps[1].irfs.e.y.length, 3);
});

test("the defaults are those at the first solution, and an override reaches what is derived from it", () => {
  const solver = createSolver(modelFrom(DERIVED));
  assert.is(solver.solve().steadyState.y, 1 / 1.01);
  assert.is(solver.solve({ r: 0.25 }).steadyState.y, 0.8);
  assertNear(solver.solve({ r: 0.25 }).irf("e").y[0], 0.25, 1e-15);
  assert.is(solver.solve().steadyState.y, 1 / 1.01);
});

test("steady_state_model sets parameters through temporaries, and those cannot be overridden", () => {
  const text =
    "var y; parameters a b; a = 3; model; y = b + 1; end; steady_state_model; t = 2*a; y = t; t = t - 1; b = t; end; steady;";
  assert.is(runText(text).last.steadyState.y, 6);
  assert.is(runText(text, { parameters: { b: 1 } }).error.code, "invalid-argument");
});

test("a parameter with no value is named, with the one that it came from", () => {
  const { error } = runText("var y; parameters a b; b = 2*a; model; y = b; end;\nsteady;");
  assert.equal([error.code, error.line], ["unassigned-parameter", 2]);
  assert.match(error.message, /Parameter b .* uses a /);
});

test("a command that we lack stops the run after the results before it", () => {
  const { steps, error } = runText(`${TWO_SHOCKS}\nsteady;\nidentification;\nstoch_simul;`);
  assert.equal([steps.length, error.code, error.line], [1, "unsupported", 3]);
});

test.run();
