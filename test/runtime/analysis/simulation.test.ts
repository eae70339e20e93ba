import { Matrix } from "ml-matrix";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sampleMoments } from "../../../runtime/analysis/sample-moments.js";
import { randomLinear, solveLinear } from "../../support/linear-model.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

test("a path under given shocks follows the rule period by period, across chunks", () => {
  const random = seededRandom(3);
  const { solution } = randomLinear(random, 14, 2);
  const e1 = Array.from({ length: 290 }, random);
  const paths = solution.simulate({ periods: 170, drop: 130, shocks: { e1 } });
  let y = solution.variables.map(() => 0);
  for (let t = 0; t < 300; t++) {
    const states = Matrix.columnVector(solution.states.map((name) => y[solution.variables.indexOf(name)]));
    y = new Matrix(solution.gy)
      .mmul(states)
      .add(new Matrix(solution.gu).mmul(Matrix.columnVector([0, e1[t] ?? 0])))
      .to1DArray();
    if (t >= 130)
      assertNear(
        solution.variables.map((name) => paths[name][t - 130]),
        y,
        1e-12,
      );
  }
});

test("paths are in levels, from the steady state or from given ones", () => {
  const solution = solveLinear("y", "e", "y = 1 + 0.5*y(-1) + 0.25*y(-2) + e;");
  assertNear(solution.simulate({ periods: 2, shocks: {} }).y, [4, 4], 1e-14);
  assertNear(solution.simulate({ periods: 2, shocks: {}, initial: { y: 8 } }).y, [6, 6], 1e-14);
  assertNear(solution.simulate({ periods: 1, shocks: {}, initial: { [solution.states[1]]: 8 } }).y, [5], 1e-14);
  assert.is(solution.simulate({ periods: 0 }).y.length, 0);
});

test("a seed fixes the draws, whatever the length, and they have the shocks' covariance", () => {
  const solution = solveLinear("x y", "a b", "x = a; y = b;", "shocks; var b = 4; corr a, b = 0.5; end;");
  const { x, y } = solution.simulate({ periods: 50_000, seed: 5 });
  assertNear(solution.simulate({ periods: 7, drop: 3, seed: 5 }).y, y.subarray(3, 10), 1e-15);
  assert.is.not(solution.simulate({ periods: 1, seed: 6 }).y[0], y[0]);
  const { variance, correlation } = sampleMoments([x, y], { lags: 0, hpFilter: 0 });
  assertNear([...variance, correlation.data[1]], [1, 4, 0.5], 0.02);
});

test.run();
