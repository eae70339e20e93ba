import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomLinear, solveLinear } from "../../support/linear-model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

const dot = (a: Float64Array, b: Float64Array) => b.reduce((sum, value, t) => sum + value * a[t], 0);
const total = (values: number[]) => values.reduce((sum, value) => sum + value);

test("an autoregression has its textbook moments, however persistent", () => {
  for (const rho of [0, -0.5, 0.9999]) {
    const { mean, variance, autocorrelation } = solveLinear("y", "e", `y = 2 + (${rho})*y(-1) + e;`).moments({
      lags: 2,
    });
    assertNear([mean.y, variance.y, ...autocorrelation.y], [2 / (1 - rho), 1 / (1 - rho ** 2), rho, rho ** 2], 1e-10);
  }
});

test("moments are sums over impulse responses", () => {
  for (const size of [3, 12, 70]) {
    const { solution } = randomLinear(seededRandom(size), size, 3);
    const moments = solution.moments({ lags: 3 });
    const responses = solution.shocks.map((shock) => solution.irf(shock, { periods: 300 }));
    const covariance = (a: string, b: string, lag = 0) => total(responses.map((r) => dot(r[a], r[b].subarray(lag))));
    for (const name of solution.variables) {
      const variance = covariance(name, name);
      const shares = responses.map((r) => (100 * dot(r[name], r[name])) / variance);
      assertNear(moments.variance[name], variance, 1e-11);
      assertNear(Object.values(moments.varianceDecomposition[name]), shares, 1e-10);
      assertNear(
        moments.autocorrelation[name],
        [1, 2, 3].map((lag) => covariance(name, name, lag) / variance),
        1e-11,
      );
      assertNear(
        moments.correlation[name].v0,
        covariance(name, "v0") / Math.sqrt(variance * covariance("v0", "v0")),
        1e-11,
      );
    }
  }
});

test("a long delay and slow cycles keep all their variance", () => {
  const equations = "y = e(-30) + u; c = 1.9*c(-1) - 0.99*c(-2) + u;";
  const { variance, varianceDecomposition } = solveLinear("y c", "e u", equations).moments();
  assertNear([variance.y, varianceDecomposition.y.e], [2, 50], 1e-10);
  assertNear(variance.c, 1.99 / (0.01 * (1.99 ** 2 - 1.9 ** 2)), 1e-10);
});

test("correlated shocks are decomposed in the order of declaration", () => {
  const { varianceDecomposition } = solveLinear("y", "a b", "y = b;", "shocks; corr a, b = 0.6; end;").moments();
  assertNear([varianceDecomposition.y.a, varianceDecomposition.y.b], [36, 64], 1e-13);
});

test("only variables that load on a unit root lose their moments, and a constant has no correlations", () => {
  const equations = "p = p(-1) + z; z = 0.5*z(-1) + e; w = 0.5*w(-1) + 0.5*p; gap = p - w; none = p - p(-1) - z;";
  const { mean, variance, correlation } = solveLinear("p z w gap none", "e", equations).moments();
  assert.ok([mean.p, variance.p, variance.w, correlation.z.p, correlation.none.z].every(Number.isNaN));
  // gap = 0.5·gap(-1) + 0.5·z has a double root at 0.5.
  assertNear([variance.z, variance.gap], [4 / 3, (0.25 * 1.25) / 0.75 ** 3], 1e-12);
  assert.is(variance.none, 0);
});

test("filtered moments integrate the spectrum, a trend's too, but not a seasonal unit root's", () => {
  const equations = "p = p(-1) + e; c = c(-1) - 0.5*c(-2) + e + u; s = -s(-1) + u;";
  const moments = solveLinear("p c s", "e u", equations).moments({ hpFilter: 1600, lags: 1 });
  const integral = (spectrum: (omega: number) => number) =>
    total(
      Array.from({ length: 2000 }, (_, k) => {
        const omega = (Math.PI * (k + 0.5)) / 2000;
        return (spectrum(omega) * (1 - 1 / (1 + 6400 * (1 - Math.cos(omega)) ** 2)) ** 2) / 2000;
      }),
    );
  const cycle = (omega: number) => 2 / (2.25 - 3 * Math.cos(omega) + Math.cos(2 * omega));
  assertNear(
    moments.variance.p,
    integral((omega) => 1 / (2 - 2 * Math.cos(omega))),
    1e-10,
  );
  assertNear(moments.variance.c, integral(cycle), 1e-10);
  assertNear(moments.autocorrelation.c, [integral((omega) => cycle(omega) * Math.cos(omega)) / integral(cycle)], 1e-10);
  assertNear(moments.varianceDecomposition.c.u, 50, 1e-10);
  assert.ok(Number.isNaN(moments.variance.s));
});

test("band-pass variances are the integral of the spectrum, also in a narrow band and beside a sharp peak", () => {
  for (const [rho, shortest, longest] of [
    [0.95, 6, 32],
    [0.95, 31.9, 32],
    [0.9999, 2, 1e5],
    [-0.999, 2, 3],
    [1, 6, 32],
  ]) {
    // ∫ dω / (1 + ρ² − 2ρ cos ω), from 0.
    const integral = (omega) =>
      rho === 1
        ? -1 / (2 * Math.tan(omega / 2))
        : (2 / (1 - rho ** 2)) * Math.atan(((1 + rho) / (1 - rho)) * Math.tan(omega / 2));
    const exact = (integral((2 * Math.PI) / shortest) - integral((2 * Math.PI) / longest)) / Math.PI;
    const solution = solveLinear("y", "e", `y = ${rho}*y(-1) + e;`);
    for (const lags of [0, 400])
      assertNear(solution.moments({ bandpass: [shortest, longest], lags }).variance.y / exact, 1, 1e-10);
  }
});

test("what rounding leaves of a zero is no link to a unit root, and a small true coefficient is one", () => {
  const variance = (link, rest = "") =>
    solveLinear("x y", "e u", `x = x(-1) + e; y = 0.5*y(-1) + ${link}*x + u;`, rest).moments().variance.y;
  for (const link of ["(0.1 + 0.2 - 0.3)", "(1000.1 + 2000.2 - 3000.3)"]) assertNear(variance(link), 4 / 3, 1e-9);
  assert.ok(Number.isNaN(variance("1e-13", "shocks; var e; stderr 1e12; end;")));
});

test.run();
