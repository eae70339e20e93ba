import { test } from "uvu";
import * as assert from "uvu/assert";
import { smooth } from "../../../runtime/estimation-entry.js";
import { createSolver } from "../../../runtime/index.js";
import { AR, AR_DATA, ECONOMY, arLikelihood } from "../../support/economy.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

const economy = modelFrom(ECONOMY);
const solution = createSolver(economy).solve();
const OBSERVED = ["growth", "infl", "rate"];
const mapValues = (record, map) => Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));

function sampleWithGaps(seed: number) {
  const random = seededRandom(seed);
  const paths = solution.simulate({ periods: 40, drop: 50, seed });
  return Object.fromEntries(OBSERVED.map((name) => [name, [...paths[name]].map((v) => (random() < 0.15 ? null : v))]));
}

test("the likelihood of an AR(1) process is its closed form, also at other values and in a window", () => {
  const [model, data] = [modelFrom(AR), { y: AR_DATA }];
  const at = (options) => smooth(model, { data, ...options }).logLikelihood;
  assertNear(at({}), arLikelihood(AR_DATA), 1e-13);
  assertNear(at({ parameters: { rho: 0.8, mu: 1.9, "stderr e": 0.4 } }), arLikelihood(AR_DATA, 0.8, 1.9, 0.4), 1e-13);
  assertNear(at({ firstObs: 3, nobs: 6 }), arLikelihood(AR_DATA.slice(2, 8)), 1e-13);
  assertNear(at({ presample: 4 }), arLikelihood(AR_DATA) - arLikelihood(AR_DATA.slice(0, 4)), 1e-13);
});

test("a file that estimates is read at its first values", () => {
  const model = modelFrom(`${AR} estimated_params; rho, 0.8; mu, 1; end; estimation;`);
  assertNear(
    smooth(model, { data: { y: AR_DATA }, parameters: { mu: 1.9 } }).logLikelihood,
    arLikelihood(AR_DATA, 0.8, 1.9),
    1e-13,
  );
});

test("a parameter that is given moves those derived from it", () => {
  const model = modelFrom(AR.replace("mu = 2;", "mu = 4*rho;"));
  const { logLikelihood } = smooth(model, { data: { y: AR_DATA }, parameters: { rho: 0.55 } });
  assertNear(logLikelihood, arLikelihood(AR_DATA, 0.55, 2.2), 1e-13);
});

test("the smoothed shocks reproduce the data, and their contributions add up to them", () => {
  for (const seed of [1, 2, 3, 4]) {
    const data = sampleWithGaps(seed);
    const { variables, shocks, decompose } = smooth(economy, { data });
    const initial = mapValues(variables, (path) => path[0]);
    const replayed = solution.simulate({ periods: 39, initial, shocks: mapValues(shocks, (path) => path.slice(1)) });
    const { contributions, initial: inherited } = decompose({ private: ["e_d", "e_u"] });
    const policy = solution.simulate({ periods: 40, shocks: { e_r: shocks.e_r } });
    for (const name of OBSERVED) {
      const level = solution.steadyState[name];
      const filled = data[name].map((value, t) => value ?? variables[name][t]);
      assertNear(replayed[name], filled.slice(1), 1e-9, name);
      const { private: own, Others: others } = contributions[name];
      assertNear(
        others.map((value) => value + level),
        policy[name],
        1e-9,
      );
      assertNear(
        own.map((value, t) => level + value + others[t] + inherited[name][t]),
        filled,
        1e-9,
      );
    }
  }
});

test("a gap in an AR(1) process is filled as the closed form says", () => {
  const { variables, updated, standardDeviations } = smooth(modelFrom(AR), { data: { y: [2.4, NaN, 1.8] } });
  assertNear([variables.y[1], updated.y[1]], [2 + (0.5 * (0.4 - 0.2)) / 1.25, 2.2], 1e-13);
  assertNear([standardDeviations.variables.y[1], standardDeviations.updated.y[1]], [0.3 / Math.sqrt(1.25), 0.3], 1e-12);
});

test("a forecast of an AR(1) process has the closed form's mean and band, and goes on with the dates", () => {
  const smoothed = smooth(modelFrom(AR), { data: { y: [2.2, 2.8] }, dates: ["2001Q3", "2001Q4"] });
  const { mean, upper, dates } = smoothed.forecast({ periods: 3, coverage: 0.95 });
  assertNear(mean.y, [2.4, 2.2, 2.1], 1e-13);
  assertNear(
    upper.y,
    [1, 1.25, 1.3125].map((sum, t) => mean.y[t] + 1.959963984540054 * 0.3 * Math.sqrt(sum)),
    1e-12,
  );
  assert.equal(dates, ["2002Q1", "2002Q2", "2002Q3"]);
  assertNear(smoothed.filtered(2).y, [2.05, 2.2], 1e-13);
});

test("a conditional forecast meets its conditions, by the shocks that it reports", () => {
  for (const seed of [5, 6, 7]) {
    const random = seededRandom(seed);
    const paths = { infl: [1, 2, 3].map(() => 2 + random()), rate: [1, 2, 3].map(() => 3 + random()) };
    const smoothed = smooth(economy, { data: sampleWithGaps(seed) });
    const { conditional, controlled } = smoothed.conditionalForecast({ paths, controlled: ["e_u", "e_r"], periods: 6 });
    const initial = mapValues(smoothed.variables, (path) => path.at(-1));
    const shocks = mapValues(controlled.mean, (path) => [...path, 0, 0, 0]);
    const replayed = solution.simulate({ periods: 6, initial, shocks });
    for (const name of ["infl", "rate"])
      for (const side of ["mean", "lower", "upper"]) assertNear(conditional[side][name].slice(0, 3), paths[name], 1e-7);
    for (const name of economy.variables) assertNear(conditional.mean[name], replayed[name], 1e-9, name);
  }
});

test("wrong arguments are named", () => {
  const model = modelFrom(AR);
  assert.throws(() => smooth(model), /No data are named/);
  assert.throws(() => smooth(model, { data: { x: [1] } }), /no series y. It has: x/);
  assert.throws(() => smooth(model, { data: { y: [1, "2"] } }), /data.y\[1\]/);
  assert.throws(() => smooth(model, { data: { y: AR_DATA }, nobs: 20 }), /only 12 rows/);
});

test.run();
