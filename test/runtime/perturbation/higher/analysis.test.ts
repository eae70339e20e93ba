import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver } from "../../../../runtime/index.js";
import { modelFrom, runText } from "../../../support/model.js";
import { assertNear } from "../../../support/near.js";

const solve = (text, order) => createSolver(modelFrom(text, { order }), { order }).solve();
const QUADRATIC =
  "var x; varexo e; model; x = 0.5*x(-1) + 0.4*x(-1)^2 - 0.1*x(-1)^3 + e; end; shocks; var e = 0.25; end;";

test("pruned and unpruned paths follow their recursions", () => {
  const e = [0.3, -0.2, 0.5, 0.1];
  let [x, first, second, third] = [0.2, 0.2, 0, 0];
  const expected = e.map((shock) => {
    x = 0.5 * x + 0.4 * x ** 2 - 0.1 * x ** 3 + shock;
    third = 0.5 * third + 0.8 * first * second - 0.1 * first ** 3;
    second = 0.5 * second + 0.4 * first ** 2;
    first = 0.5 * first + shock;
    return [x, first + second, first + second + third];
  });
  const path = (order, pruning) =>
    solve(QUADRATIC, order).simulate({ periods: 4, shocks: { e }, initial: { x: 0.2 }, pruning }).x;
  [path(3, false), path(2, true), path(3, true)].forEach((got, k) =>
    assertNear(
      got,
      expected.map((row) => row[k]),
      1e-14,
    ),
  );
});

test("a path that explodes is an error that names the period, after the rule has been given", () => {
  const { last, error } = runText(`${QUADRATIC} histval; x(0) = 3; end; stoch_simul(order=2, periods=500);`);
  assert.equal([error.code, last.rule.order, last.simulation], ["explosive-path", 2, undefined]);
  assert.match(error.message, /period \d\b/);
  assert.match(error.hint, "pruning");
});

test("an impulse response depends on the state, the size and the sign", () => {
  const solution = solve(QUADRATIC.replace("0.25", "1e-20"), 2);
  for (const [x, size] of [
    [0, 1],
    [0, -1],
    [0.4, 2],
  ]) {
    const [base, shock] = [0.5 * x + 0.4 * x * x, 0.1 * size];
    const expected = [shock, 0.5 * shock + 0.4 * ((base + shock) ** 2 - base ** 2)];
    assertNear(solution.irf("e", { periods: 2, size: 1e9 * size, initial: { x }, replications: 3 }).x, expected, 1e-9);
  }
});

test("the mean response over many runs is that of the pruned system", () => {
  // E[(x + δ)² − x²] = δ², so the second-order part is 0.4·δ² and then decays with the first.
  const { x } = solve(QUADRATIC, 2).irf("e", { periods: 3, pruning: true, replications: 20_000, drop: 10 });
  assertNear(x, [0.5, 0.25 + 0.1, 0.125 + 0.05 + 0.025], 6e-3);
});

test("a cubic in one normal variable has its textbook moments", () => {
  const text = "var x y; varexo e; model; x = 0.6*x(-1) + e; y = x + x^2 + x^3; end; shocks; var e = 0.64; end;";
  // y = 1 + 4·He₁ + He₂ + He₃, and Cov(Heₖ(x), Heₖ(x′)) = k!·ρᵏ.
  const { mean, variance, autocorrelation } = solve(text, 3).moments({ lags: 2 });
  const covariance = (rho) => 16 * rho + 2 * rho ** 2 + 6 * rho ** 3;
  assertNear([mean.y, variance.y, ...autocorrelation.y], [1, 24, covariance(0.6) / 24, covariance(0.36) / 24], 1e-12);
  const approximate = solve(text, 2).moments();
  assertNear(
    [approximate.mean.y, approximate.variance.y, solve(text, 2).moments({ pruning: true }).variance.y],
    [1, 1, 3],
    1e-12,
  );
});

test("exact pruned moments agree with a long simulation", () => {
  const text = `var a b p; varexo e u; model; a = 0.5*a(-1) - 0.3*b(-1) + 0.5*b(-1)^2 + e*exp(b(-1)); b = 0.4*b(-1) + 0.6*a(-1)*b(-1) + 0.2*p + u;
    p = 0.5*p(+1) + exp(a(+1)) - 1; end; shocks; var e = 0.04; var u = 0.06; corr e, u = 0.4; end;`;
  for (const order of [2, 3]) {
    const solution = solve(text, order);
    const [exact, sample] = [{}, { periods: 400_000 }].map((options) =>
      solution.moments({ ...options, pruning: true, lags: 2 }),
    );
    for (const name of ["a", "b", "p"]) {
      assertNear(
        [sample.mean[name], sample.variance[name] / exact.variance[name]],
        [exact.mean[name], 1],
        0.012,
        `order ${order}, ${name}`,
      );
      assertNear(
        [...sample.autocorrelation[name], sample.correlation[name].a],
        [...exact.autocorrelation[name], exact.correlation[name].a],
        0.008,
      );
    }
    assert.ok(sample.skewness.p > 0.1, "the model should be far enough from linear to tell");
  }
});

test("a unit root takes the moments of those variables that load on it, at any order", () => {
  const text =
    "var w x y z; varexo e; model; w = w(-1) + x; x = 0.6*x(-1) + e; y = x + x^2; z = x + w*x; end; shocks; var e = 0.64; end;";
  for (const pruning of [false, true]) {
    const { mean } = solve(text, 2).moments({ pruning });
    assertNear(mean.y, 1, 1e-12);
    assert.equal([mean.w, mean.z], [NaN, NaN]);
  }
});

test("models with no state, or no shock, have moments too", () => {
  assertNear(
    solve("var y; varexo e; model; y = exp(e); end; shocks; var e = 1; end;", 3).moments().variance.y,
    1.5 ** 2 + 0.5 + 1 / 6,
    1e-13,
  );
  assert.is(solve("var y; model; y = sin(y(-1))/2; end;", 3).moments().variance.y, 0);
});

test.run();
