import { test } from "uvu";
import * as assert from "uvu/assert";
import { runText } from "../../../generator/run-text.js";
import { NormalGenerator } from "../../../runtime/analysis/normal-generator.js";
import { logGamma } from "../../../runtime/core/special-functions.js";
import { createPosterior, findMode, sample } from "../../../runtime/estimation-entry.js";
import { MixingCheck } from "../../../runtime/sampling/mixing.js";
import { AR, AR_DATA, arLikelihood, logNormal } from "../../support/economy.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

// y has an unknown mean and a normal prior; x an unknown deviation and an inverse gamma prior, with ν = 2 and s = 2m²/π.
const CONJUGATE = `var y x; varexo e u; parameters mu; model; y = mu + e; x = u; end; shocks; var e; stderr 0.3; end; varobs y x;
  estimated_params; mu, normal_pdf, 1.8, 0.2; stderr u, inv_gamma_pdf, 0.5, inf; end;`;
const data = { y: AR_DATA, x: AR_DATA.map((y) => y - 2) };
const T = AR_DATA.length;
const variance = 1 / (1 / 0.04 + T / 0.09);
const mean = variance * (1.8 / 0.04 + AR_DATA.reduce((a, b) => a + b) / 0.09);
const ofMean = arLikelihood(AR_DATA, 0, mean) + logNormal(mean, 1.8, 0.04) - logNormal(0, 0, variance);
const [before, nu] = [0.5 / Math.PI, 2 + T];
const s = data.x.reduce((sum, x) => sum + x * x, before);
const ofDeviation =
  Math.log(before / 2) + logGamma(nu / 2) - (nu / 2) * Math.log(s / 2) - (T / 2) * Math.log(2 * Math.PI);
const meanDeviation = Math.sqrt(s / 2) * Math.exp(logGamma((nu - 1) / 2) - logGamma(nu / 2));
const deviations = [Math.sqrt(variance), Math.sqrt(s / (nu - 2) - meanDeviation ** 2)];

const posterior = createPosterior(modelFrom(CONJUGATE), { data });
const mode = findMode(posterior);

test("a prior with a pole at 0 does not hold the chains there", () => {
  const text = `var y; varexo e; parameters a; model; y = 2 + 1e-6*a + e; end; shocks; var e; stderr 0.3; end; varobs y;
    estimated_params; a, gamma_pdf, 1, 1.5; end;`;
  const spiked = createPosterior(modelFrom(text), { data: { y: AR_DATA }, onWarning: () => {} });
  for (const sampler of ["metropolis", "nuts"] as const) {
    const found = sample(spiked, { sampler, draws: sampler === "nuts" ? 6000 : 30_000 });
    assertNear([found.mean.a, found.standardDeviation.a], [1, 1.5], 0.15, sampler);
  }
});

for (const [sampler, draws] of [
  ["metropolis", 40_000],
  ["nuts", 6000],
] as const) {
  test(`${sampler} draws from a conjugate posterior, and gives its marginal density`, () => {
    const found = sample(posterior, { mode, sampler, draws, drop: 0.1 });
    posterior.names.forEach((name, k) => {
      assert.ok(found.effectiveSize[name] > 4000 && found.rhat[name] < 1.005, name);
      // Four standard errors of 4,000 independent draws; a skewed distribution's deviation has a larger one.
      assertNear((found.mean[name] - [mean, meanDeviation][k]) / deviations[k], 0, 0.063, name);
      assertNear(found.standardDeviation[name] / deviations[k], 1, 0.04, name);
    });
    assertNear(found.interval.mu, [mean - 1.645 * deviations[0], mean + 1.645 * deviations[0]], 0.004);
    assertNear(found.logMarginalDensity - ofMean - ofDeviation, 0, 0.05);
  });
}

test("the Laplace approximation of a normal posterior is exact", () => {
  const normal = createPosterior(modelFrom(`${AR} rho = 0; estimated_params; mu, normal_pdf, 1.8, 0.2; end;`), {
    data,
  });
  const { x, laplace } = findMode(normal);
  assertNear([x[0], laplace], [mean, ofMean], 1e-7);
});

test("a seed repeats, a given scale is used, and a poor one gets a warning", () => {
  const warnings = [];
  const run = (options) =>
    sample(posterior, { mode, draws: 1000, onWarning: (warning) => warnings.push(warning), ...options });
  const tiny = run({ scale: 0.01 });
  assert.ok(tiny.acceptance[0] > 0.95);
  assert.equal([warnings[0].code, /without scale/.test(warnings[0].hint)], ["not-mixed", true]);
  assert.equal(run({ seed: 5 }).values, run({ seed: 5 }).values);
  assert.not.equal(run({ seed: 6 }).values, run({ seed: 5 }).values);
  assert.equal(run({ chains: 3 }).values.mu[1], run({}).values.mu[1]);
});

test("chains go on from a mode at a bound of the support, and count what they reject", () => {
  // The data want a mean of 2.12, and with a prior that is flat up to 2 the posterior is a cut normal.
  const cut = createPosterior(modelFrom(`${AR} rho = 0; estimated_params; mu, 1.9, uniform_pdf, , , 0, 2; end;`), {
    data,
    onWarning() {},
  });
  const points = Array.from({ length: 2000 }, (_, k) => (k + 0.5) / 1000);
  const weights = points.map((mu) => Math.exp(arLikelihood(AR_DATA, 0, mu)));
  const expected = points.reduce((sum, mu, k) => sum + mu * weights[k], 0) / weights.reduce((a, b) => a + b);
  const [walk, nuts] = [sample(cut, { draws: 20_000 }), sample(cut, { sampler: "nuts", draws: 3000 })];
  assertNear([walk.mean.mu, nuts.mean.mu], [expected, expected], 1.5e-3);
  assert.ok(walk.rejected.prior > 1000);
});

test("the effective size of an AR(1) chain is N·(1 − ρ)/(1 + ρ), and R-hat sees chains that differ", () => {
  const values = new Float64Array(80_000);
  new NormalGenerator(1).fill(values);
  for (let t = 1; t < values.length; t++) values[t] += 0.8 * values[t - 1];
  const mixingOf = (own) => new MixingCheck(4, 20_000).of(own, own.toSorted());
  assertNear(mixingOf(values).effectiveSize / (80_000 / 9), 1, 0.04);
  assertNear(mixingOf(values).rhat, 1, 1e-3);
  assert.ok(mixingOf(values.map((value, t) => (t < 20_000 ? value + 2 : value))).rhat > 1.1);
  assert.ok(mixingOf(values.map((value, t) => (t < 20_000 ? value * 3 : value))).rhat > 1.1);
});

test("responses, moments, history and forecasts are taken over the posterior, and later commands use its mean", () => {
  const text = `${CONJUGATE} estimation(mh_replic=20000, sub_draws=2000, bayesian_irf, irf=1, moments_varendo, smoother, forecast=1); steady;`;
  const [{ posterior: found, smoother, forecast }, { steadyState }] = runText(text, { data }).steps;
  const band = (spread) => [mean - 1.645 * spread, mean + 1.645 * spread];
  assertNear([found.irfs.mean.u.x[0], found.moments.mean.variance.x], [meanDeviation, s / (nu - 2)], 0.005);
  assertNear([found.moments.lower.mean.y, found.moments.upper.mean.y], band(deviations[0]), 0.006);
  assertNear([forecast.lower.y[0], forecast.upper.y[0]], band(Math.sqrt(0.09 + variance)), 0.004);
  assertNear([smoother.shocks.e[0], smoother.standardDeviations.shocks.e[0]], [2.1 - mean, deviations[0]], 0.008);
  assert.is(steadyState.y, found.mean.mu);
});

test.run();
