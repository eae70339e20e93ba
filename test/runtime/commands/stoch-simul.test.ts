import { test } from "uvu";
import * as assert from "uvu/assert";
import { linearText } from "../../support/linear-model.js";
import { runText } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const run = (commands: string) =>
  runText(
    linearText("y w", "e u", "y = 0.3 + 0.5*y(-1) + 0.2*y(-3) + e + 0.5*u(-2); w = 0.1 + 0.9*w(-1) + u;", commands),
  );

test("a list of variables narrows moments and responses, and a shock of zero variance has none", () => {
  const { last } = run("shocks; var e = 0; var u = 4; end; stoch_simul(irf=2, ar=1) w;");
  assert.equal(
    [Object.keys(last.irfs), Object.keys(last.irfs.u), Object.keys(last.moments.mean)],
    [["u"], ["w"], ["w"]],
  );
  assertNear([...last.irfs.u.w, ...last.moments.autocorrelation.w], [2, 1.8, 0.9], 1e-13);
  assertNear([last.steadyState.y, last.shockCovariance.u.u], [1, 4], 1e-13);
});

test("a shock that repeats an earlier one has only the impulse that Dynare's jitter gives it", () => {
  const { irfs } = run("shocks; corr e, u = 1; end; stoch_simul(irf=1);").last;
  assertNear(irfs.e.w, [1], 1e-14);
  // With 1 + ε on the diagonal, the second pivot is 2ε, up to the rounding of 1 + ε.
  assertNear(irfs.u.w[0] ** 2 / 2e-14, 1, 0.02);
});

test("options leave out what is not asked for", () => {
  const { last } = run("stoch_simul(irf=0, nomoments);");
  assert.not.ok(["irfs", "moments", "simulation", "seed"].some((key) => key in last));
});

test("sample moments skip the dropped periods, which the path keeps", () => {
  const { simulation, moments, seed } = run("stoch_simul(periods=12, drop=10, simul_seed=4);").last;
  const [a, b] = simulation.y.subarray(10);
  assertNear([moments.mean.y, moments.variance.y], [(a + b) / 2, (a - b) ** 2 / 4], 1e-13);
  assert.is(seed, 4);
});

test("histval fills long lags of variables and shocks, and leaves the rest at zero", () => {
  const { simulation } = run(`shocks; var e = 0; var u = 0; end;
    histval; y(0) = 5; y(-1) = 3; y(-2) = 7; u(0) = 4; u(-1) = 2; end; stoch_simul(periods=2, drop=0);`).last;
  const first = 0.3 + 2.5 + 1.4 + 1;
  assertNear([...simulation.y, ...simulation.w], [first, 0.3 + 0.5 * first + 0.6 + 2, 0.1, 0.19], 1e-13);
});

test("qz_criterium decides which roots are stable", () => {
  const text = (options: string) => linearText("y", "e", "y = 1.01*y(-1) + e;", `stoch_simul(${options});`);
  assert.is(runText(text("irf=1")).error.code, "no-stable-solution");
  assert.ok(Number.isNaN(runText(text("qz_criterium=1.1")).last.moments.variance.y));
});

test("a nonlinear model at the default order is solved at order 2", () => {
  assert.is(runText("var y; varexo e; model; y = exp(e); end; stoch_simul;").last.order, 2);
});

test.run();
