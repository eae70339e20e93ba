import { Matrix, solve } from "ml-matrix";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sampleHpFilter } from "../../../runtime/analysis/hp-filter.js";
import { sampleMoments } from "../../../runtime/analysis/sample-moments.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

test("a Bernoulli sample has its distribution's moments, and a constant only a mean", () => {
  const x = Float64Array.from({ length: 1000 }, (_, t) => (t % 4 === 0 ? 1 : 0));
  const table = sampleMoments([x, x.map((value) => 3 - 2 * value), x.map(() => 0.1)], { lags: 4, hpFilter: 0 });
  assertNear(table.mean, [0.25, 2.5, 0.1], 1e-14);
  assertNear(table.variance, [3 / 16, 3 / 4, 0], 1e-14);
  assertNear([table.skewness[0], table.kurtosis[0], table.correlation.data[1]], [2 / Math.sqrt(3), -2 / 3, -1], 1e-13);
  // The windows have 996 periods, and their standard deviations divide by 995.
  assertNear(
    table.autocorrelation[0],
    [-1 / 3, -1 / 3, -1 / 3, 1].map((value) => (value * 995) / 996),
    1e-13,
  );
  assert.ok([table.correlation.data[2], table.skewness[2], table.autocorrelation[2][0]].every(Number.isNaN));
});

test("the sample filter leaves what the penalized trend does not explain", () => {
  for (const length of [1, 2, 3, 4, 5, 40]) {
    const x = Float64Array.from({ length }, seededRandom(length));
    const system = Matrix.eye(length);
    for (let t = 0; t + 2 < length; t++) {
      const difference = Matrix.columnVector(Array.from(x, (_, i) => [1, -2, 1][i - t] ?? 0));
      system.add(difference.mmul(difference.transpose()).mul(1600));
    }
    const trend = solve(system, Matrix.columnVector([...x]));
    const want = x.map((value, t) => value - trend.get(t, 0));
    sampleHpFilter(1600, length)(x);
    assertNear(x, want, 1e-10);
  }
});

test.run();
