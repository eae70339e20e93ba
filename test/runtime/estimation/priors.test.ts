import { test } from "uvu";
import * as assert from "uvu/assert";
import { priorOf } from "../../../runtime/estimation/priors.js";
import { assertNear } from "../../support/near.js";

const at = { line: 1, column: 1 };
const PRIORS = [
  { prior: "beta", mean: 0.7, deviation: 0.1 },
  { prior: "beta", mean: 0.2, deviation: 0.3, from: -1, to: 2 },
  { prior: "gamma", mean: 2, deviation: 0.5 },
  { prior: "gamma", mean: 2, deviation: 0.3, from: 1 },
  { prior: "normal", mean: -1, deviation: 2 },
  { prior: "uniform", mean: 1, deviation: 0.5 },
  { prior: "inv_gamma1", mean: 0.5, deviation: 0.1 },
  { prior: "inv_gamma2", mean: 0.5, deviation: 0.1 },
  { prior: "weibull", mean: 1, deviation: 0.3 },
  { prior: "weibull", mean: 1, deviation: 0.2, from: 0.4 },
] as const;

/** The midpoint rule. */
function integral(f, from: number, to: number, points = 40_000): number {
  const width = (to - from) / points;
  let sum = 0;
  for (let k = 0; k < points; k++) sum += f(from + (k + 0.5) * width);
  return sum * width;
}

for (const given of PRIORS) {
  test(`${JSON.stringify(given)} has mass 1, its moments, its quantiles and its slope`, () => {
    const prior = priorOf({ name: "a", at, ...given });
    const [from, to] = [prior.quantile(1e-13), prior.quantile(1e-13, true)];
    const moment = (f, end = to) => integral((x) => f(x) * Math.exp(prior.logDensity(x)), from, end);
    const mass = (end) => moment(() => 1, end);
    assertNear([mass(to), mass(prior.quantile(0.3)), mass(prior.quantile(0.05, true))], [1, 0.3, 0.95], 1e-6);
    assertNear([moment((x) => x), moment((x) => (x - given.mean) ** 2)], [given.mean, given.deviation ** 2], 1e-6);
    const x = prior.quantile(0.2);
    assertNear(prior.slope(x), (prior.logDensity(x + 1e-6) - prior.logDensity(x - 1e-6)) / 2e-6, 1e-6);
    assertNear(prior.slope(prior.mode), 0, 1e-9);
  });
}

test("an inverse gamma with an infinite deviation has two degrees of freedom", () => {
  // With ν = 2 the density is s/x³·exp(−s/2x²), and the mean √(πs/2).
  const s = (2 * 0.1 ** 2) / Math.PI;
  const prior = priorOf({ name: "a", at, prior: "inv_gamma1", mean: 0.1, deviation: Infinity });
  assertNear(prior.logDensity(0.3), Math.log(s / 0.027) - s / 0.18, 1e-12);
});

test("numbers that no such distribution has are refused", () => {
  for (const [given, reason] of [
    [{ prior: "beta", mean: 0.9, deviation: 0.4 }, /must be below 0.3/],
    [{ prior: "gamma", mean: -1, deviation: 1 }, /outside/],
    [{ prior: "normal", mean: 0, deviation: 0 }, /above 0/],
    [{ prior: "uniform", from: 2, to: 1 }, /two finite ends/],
  ] as const)
    assert.throws(() => priorOf({ name: "a", at, ...given }), reason);
});

test.run();
