import * as assert from "uvu/assert";
import { copyOf, transpose } from "../../../runtime/linalg/matrix.js";
import { Qr, solveUpperInto } from "../../../runtime/linalg/qr.js";
import { assertNear } from "../../support/near.js";
import { SIZES, fromRows, onBothPaths, product, randomMatrix, tabulate } from "./support.js";

const test = onBothPaths("QR");

test("clears the leading columns and keeps AᵀA", (random) => {
  for (const rows of SIZES) {
    for (const density of [1, 0.15]) {
      const cols = Math.floor(random() * 2 * (rows + 1));
      const count = Math.floor(random() * (cols + 1));
      const a = randomMatrix(random, rows, cols, density);
      const r = copyOf(a);
      new Qr(rows, cols).triangularize(r, count);
      assertNear(product(transpose(r), r).data, product(transpose(a), a).data, 1e-13);
      assert.ok(r.data.every((entry, at) => entry === 0 || at % cols >= Math.min(count, Math.floor(at / cols))));
    }
  }
});

test("does not mix in rows that have a zero in the column", () => {
  const a = fromRows([
    [0, 7],
    [3, 0],
    [4, 0],
  ]);
  new Qr(3, 2).triangularize(a, 1);
  assertNear(a.data.map(Math.abs), [5, 0, 0, 0, 0, 7], 0);
});

test("solves with the leading triangle alone", (random) => {
  for (const n of SIZES) {
    const r = tabulate(n + 1, n + 3, (i, j) => (j < i || j >= n ? NaN : i === j ? 3 : random() - 0.5));
    const b = randomMatrix(random, n, 5);
    const x = copyOf(b);
    solveUpperInto(r, n, x);
    assertNear(
      product(
        tabulate(n, n, (i, j) => (j < i ? 0 : r.data[i * r.cols + j])),
        x,
      ).data,
      b.data,
      1e-13,
    );
  }
});

test.run();
