import { inverse } from "ml-matrix";
import * as assert from "uvu/assert";
import { Lu } from "../../../runtime/linalg/lu.js";
import { copyOf, dense, transpose } from "../../../runtime/linalg/matrix.js";
import { assertNear } from "../../support/near.js";
import { SIZES, fromRows, onBothPaths, product, randomMatrix, toMatrix } from "./support.js";

const test = onBothPaths("LU");

test("solves with A and with its transpose", (random) => {
  for (const n of SIZES) {
    for (const cols of [0, 1, 6, 19]) {
      const a = randomMatrix(random, n, n, cols === 6 ? 0.1 : 1);
      for (let i = 0; i < n; i++) a.data[i * n + ((i + 2) % n)] += 2;
      const b = randomMatrix(random, n, cols);
      const [x, y] = [copyOf(b), copyOf(b)];
      const lu = new Lu(n);
      assert.ok(lu.factor(a));
      lu.solve(x);
      lu.solveTransposed(y);
      assertNear(product(a, x).data, b.data, 1e-11);
      assertNear(product(transpose(a), y).data, b.data, 1e-11);
      if (cols !== 1) continue;
      const [u, v] = [b.data.slice(), b.data.slice()];
      lu.solveVector(u);
      lu.solveTransposedVector(v);
      assertNear(u, x.data, 1e-11);
      assertNear(v, y.data, 1e-11);
    }
  }
});

test("estimates the condition number", (random) => {
  for (const n of SIZES.slice(1)) {
    const a = randomMatrix(random, n, n);
    const [norm, inverseNorm] = [toMatrix(a), inverse(toMatrix(a))].map((m) => Math.max(...m.abs().sum("column")));
    const lu = new Lu(n);
    lu.factor(a);
    const ratio = lu.reciprocalCondition() * norm * inverseNorm;
    assert.ok(ratio > 1 - 1e-9 && ratio < 3, `size ${n}: ${ratio}`);
  }
});

test("refuses singular and non-finite matrices", () => {
  const lu = new Lu(2);
  for (const a of [
    dense(2, 2),
    fromRows([
      [1, 2],
      [2, 4],
    ]),
    fromRows([
      [1, NaN],
      [0, 1],
    ]),
    fromRows([
      [1, Infinity],
      [0, 1],
    ]),
  ]) {
    assert.not(lu.factor(a));
    assert.is(lu.reciprocalCondition(), 0);
  }
});

test.run();
