import { test } from "uvu";
import { dense, transpose } from "../../../runtime/linalg/matrix.js";
import { Schur } from "../../../runtime/linalg/schur.js";
import { Substitution } from "../../../runtime/linalg/substitution.js";
import { TriangularSylvester } from "../../../runtime/linalg/sylvester.js";
import { forEachEntry, packedIndex, packedSize } from "../../../runtime/linalg/symmetric.js";
import { assertNear } from "../../support/near.js";
import { seededRandom } from "../../support/random.js";

const random = seededRandom(5);
const randomMatrix = (rows, cols) =>
  dense(
    rows,
    cols,
    new Float64Array(rows * cols).map(() => (random() - 0.5) / Math.sqrt(rows)),
  );
function quasiTriangular(n) {
  const schur = new Schur(n);
  schur.decompose(randomMatrix(n, n));
  return schur.t;
}

/** Y·(H ⊗ … ⊗ H), by the sum over all indices. */
function timesKronecker(y, order, h, width) {
  const out = new Float64Array(packedSize(order, h.cols) * width);
  forEachEntry(order, h.cols, (entry, _, place) => {
    for (let flat = 0; flat < h.rows ** order; flat++) {
      const from = entry.map((_, k) => Math.floor(flat / h.rows ** k) % h.rows);
      const weight = from.reduce((product, i, k) => product * h.data[i * h.cols + entry[k]], 1);
      for (let w = 0; w < width; w++) out[place * width + w] += weight * y[packedIndex(order, ...from) * width + w];
    }
  });
  return out;
}

test("substitution equals the product with the Kronecker power", () => {
  for (const order of [1, 2, 3]) {
    for (const [size, target, width] of [
      [1, 1, 1],
      [3, 5, 2],
      [5, 2, 3],
    ]) {
      const [y, h] = [randomMatrix(packedSize(order, size), width).data, randomMatrix(size, target)];
      const out = new Float64Array(packedSize(order, target) * width);
      new Substitution(order, size, target, width).apply(out, y, order, transpose(h));
      assertNear(out, timesKronecker(y, order, h, width), 1e-14);
    }
  }
});

test("the Sylvester solution satisfies its equation, with complex pairs on both sides", () => {
  for (let trial = 0; trial < 45; trial++) {
    const [order, size, width] = [1 + (trial % 3), 1 + (trial % 7), 1 + (trial % 5)];
    const [r, t] = [quasiTriangular(width), quasiTriangular(size)];
    const d = randomMatrix(packedSize(order, size), width).data;
    const y = d.slice();
    new TriangularSylvester(size, width).solve(y, order, r, t);
    const moved = timesKronecker(y, order, t, width);
    const left = y.map((value, k) =>
      moved
        .subarray(k - (k % width), k - (k % width) + width)
        .reduce((sum, x, j) => sum + r.data[(k % width) * width + j] * x, value),
    );
    assertNear(left, d, 1e-14);
  }
});

test.run();
