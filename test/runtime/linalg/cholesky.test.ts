import { test } from "uvu";
import * as assert from "uvu/assert";
import { lowerFactor } from "../../../runtime/linalg/cholesky.js";
import { transpose } from "../../../runtime/linalg/matrix.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";
import { fromRows, product, tabulate } from "./support.js";

test("recovers a factor with zero columns, in any units", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 200; trial++) {
    const n = trial % 9;
    const units = Array.from({ length: n }, () => 10 ** (-12 * random()));
    const kept = units.map(() => random() < 0.7);
    const want = tabulate(n, n, (i, j) => (j > i || !kept[j] ? 0 : i === j ? 1 : random() - 0.5));
    const scaled = tabulate(n, n, (i, j) => units[i] * want.data[i * n + j]);
    const got = lowerFactor(product(scaled, transpose(scaled)))!;
    assertNear(tabulate(n, n, (i, j) => got.data[i * n + j] / units[i]).data, want.data, 1e-13);
  }
});

test("refuses what is not a covariance matrix", () => {
  const symmetric = (a: number, b: number, c: number) =>
    fromRows([
      [a, b],
      [b, c],
    ]);
  assert.is(lowerFactor(symmetric(1, 0, -1e-30)), undefined);
  assert.is(lowerFactor(symmetric(1, 1.001e-10, 1e-20)), undefined);
  assert.is(lowerFactor(symmetric(0, 1e-20, 1)), undefined);
  assert.is(lowerFactor(symmetric(1, NaN, 1)), undefined);
  assert.is(lowerFactor(symmetric(Infinity, 0, 1)), undefined);
  assert.is(
    lowerFactor(
      fromRows([
        [1, 1, 0],
        [1, 1, 0.5],
        [0, 0.5, 1],
      ]),
    ),
    undefined,
  );
});

test.run();
