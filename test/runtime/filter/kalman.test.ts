import { test } from "uvu";
import * as assert from "uvu/assert";
import { KalmanFilter } from "../../../runtime/filter/kalman.js";
import { Score } from "../../../runtime/filter/score.js";
import { Smoother } from "../../../runtime/filter/smoother.js";
import { dense } from "../../../runtime/linalg/matrix.js";
import { rowOf } from "../../../runtime/linalg/views.js";
import { assertNear } from "../../support/near.js";
import { givenData, randomSystem, writtenOut } from "./support.js";

const SIZES = [
  { n: 1, p: 1, q: 1, periods: 3 },
  { n: 3, p: 2, q: 2, periods: 27 },
  { n: 5, p: 2, q: 4, periods: 32 },
  { n: 4, p: 3, q: 1, periods: 23, errors: true },
  { n: 4, p: 2, q: 3, periods: 12, gaps: 0.4, errors: true },
  { n: 3, p: 2, q: 3, periods: 40, gaps: 0.02, presample: 3 },
  { n: 4, p: 2, q: 2, periods: 25, start: "wide", presample: 4 },
  { n: 2, p: 2, q: 3, periods: 18, start: "wide", errors: true },
];
const DIFFUSE = [
  { n: 3, p: 2, q: 3, periods: 20, roots: 1, start: "diffuse" },
  { n: 4, p: 1, q: 2, periods: 16, roots: 2, start: "diffuse", errors: true, gaps: 0.2 },
  { n: 4, p: 2, q: 3, periods: 22, roots: 2, start: "diffuse", presample: 3 },
  { n: 2, p: 1, q: 2, periods: 12, roots: 0, start: "diffuse" },
];
const HUGE = 1e7;

const each = (sizes, check) =>
  sizes.forEach((size, k) => [1, 2, 3].forEach((seed) => check(10 * k + seed, size, `size ${k}, seed ${seed}`)));

function directLikelihood(system, huge = 0) {
  const { shape, input } = system;
  const written = writtenOut(system, huge);
  const [whole, trained] = [shape.periods, shape.presample].map((count) => givenData(written, input.deviations, count));
  return whole.logDensity - trained.logDensity;
}

test("the likelihood is the joint normal density of the sample", () => {
  let tails = 0;
  each(SIZES, (seed, size, label) => {
    const system = randomSystem(seed, size);
    const filter = new KalmanFilter(system.shape);
    assertNear(filter.logLikelihood(system.input), directLikelihood(system), 1e-9, label);
    if (filter.head < size.periods) tails++;
  });
  assert.ok(tails >= 12, `only ${tails} samples took the fixed gain`);
});

test("a fixed gain changes nothing in a long sample", () => {
  each(SIZES, (seed, size, label) => {
    const { shape, input } = randomSystem(seed, { ...size, periods: 700, gaps: 0 });
    const filter = new KalmanFilter(shape);
    const fast = filter.logLikelihood(input);
    assert.ok(filter.head < 100, label);
    assertNear(fast, filter.logLikelihood(input, "whole"), 1e-12, label);
  });
});

test("the diffuse filter is the limit of a large initial variance", () => {
  each(DIFFUSE, (seed, size, label) => {
    const system = randomSystem(seed, size);
    const spent = size.presample ? 0 : (size.roots * Math.log(HUGE)) / 2;
    const found = new KalmanFilter(system.shape).logLikelihood(system.input);
    assertNear(found, directLikelihood(system, HUGE) + spent, 1e-4, label);
  });
});

test("the score is the slope of the likelihood", () => {
  const step = 1e-5;
  each([...SIZES, ...DIFFUSE, { ...DIFFUSE[2], p: 1, presample: 1 }], (seed, size, label) => {
    const { shape, input } = randomSystem(seed, size);
    const filter = new KalmanFilter(shape);
    const score = new Score(filter);
    const [up, down] = [step, -step].map((shift) => randomSystem(seed, size, shift).input);
    const change = filter.logLikelihood(up) - filter.logLikelihood(down);
    score.compute(input);
    const along = (slope, part) =>
      slope.reduce((sum, value, k) => sum + (value * (part(up)[k] - part(down)[k]) || 0), 0);
    const predicted =
      along(score.byG.data, ({ g }) => g.data) +
      along(score.bySigma, ({ sigma }) => sigma) +
      along(score.byErrors, ({ errors }) => errors) -
      along(score.byMeans, ({ deviations }) => deviations);
    assertNear(predicted / step, change / step, 2e-6, label);
  });
});

test("the smoother gives the conditional means and variances", () => {
  each([...SIZES.slice(0, 5), SIZES[7], ...DIFFUSE], (seed, size, label) => {
    const system = randomSystem(seed, { ...size, periods: Math.min(10, size.periods) });
    const { shape, input } = system;
    const found = new Smoother(shape).run(input, true)!;
    const written = writtenOut(system, HUGE);
    const tolerance = size.roots ? 1e-3 : 1e-8;
    for (let t = size.start === "wide" ? 1 : 0; t < shape.periods; t++) {
      for (const kind of t >= 5 || !size.roots ? (["smoothed", "updated"] as const) : (["smoothed"] as const)) {
        const want = givenData(written, input.deviations, kind === "updated" ? t + 1 : shape.periods).of?.(t);
        if (!want) continue;
        assertNear(rowOf(found[kind], t), want.mean, tolerance, `${label}: ${kind} in ${t}`);
        assertNear(rowOf(found.variances![kind], t), want.variance, tolerance, `${label}: ${kind} variance in ${t}`);
      }
    }
  });
});

test("white noise needs no states", () => {
  const shape = { variables: 1, shocks: 1, states: [], observed: [0], periods: 20, presample: 0 };
  const deviations = new Float64Array(20).fill(2);
  const input = {
    g: dense(1, 1, Float64Array.of(1)),
    sigma: Float64Array.of(4),
    errors: Float64Array.of(0),
    deviations,
  };
  for (const start of ["stationary", "diffuse"] as const) {
    const score = new Score(new KalmanFilter({ ...shape, start }));
    assertNear(score.compute(input), -10 * (Math.log(8 * Math.PI) + 1), 1e-13);
    assertNear(score.byMeans, new Array(20).fill(0.5), 1e-13);
  }
});

test("names the series that others determine", () => {
  const { shape, input } = randomSystem(1, { n: 2, p: 3, q: 3, periods: 10 });
  rowOf(input.g, 5).set(rowOf(input.g, 3).map((value) => -2 * value));
  const filter = new KalmanFilter(shape);
  assert.ok(Number.isNaN(filter.logLikelihood(input)));
  const failure = filter.failure();
  assert.equal({ ...failure, weights: undefined }, { cause: "singular", series: 2, period: 0, weights: undefined });
  assertNear(failure.cause === "singular" ? failure.weights : [], [-1, 0], 1e-10);
});

test.run();
