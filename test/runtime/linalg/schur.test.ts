import { EigenvalueDecomposition } from "ml-matrix";
import * as assert from "uvu/assert";
import { type Dense, transpose } from "../../../runtime/linalg/matrix.js";
import { Schur } from "../../../runtime/linalg/schur.js";
import {
  SIZES,
  assertOrthogonal,
  assertQuasiTriangular,
  assertSameMatrix,
  assertSameRoots,
  fromRows,
  onBothPaths,
  product,
  randomMatrix,
  tabulate,
  toMatrix,
} from "./support.js";

const test = onBothPaths("Schur");

function ordered(a: Dense, select: (re: number, im: number) => boolean) {
  const schur = new Schur(a.rows);
  assert.ok(schur.decompose(a));
  const count = schur.reorder(select);
  assertOrthogonal(schur.u);
  assertSameMatrix(product(schur.u, schur.t, transpose(schur.u)), a, "A");
  assertQuasiTriangular(schur.t, schur.im);
  schur.re.forEach((re, j) => assert.is(select(re, schur.im[j]), j < count));
  return Array.from(schur.re, (re, j) => [re, schur.im[j]]);
}

test("orders random matrices and finds their eigenvalues", (random) => {
  for (const n of SIZES) {
    const a = randomMatrix(random, n, n);
    const roots = ordered(a, (re) => re < 0);
    if (n === 0) continue;
    const want = new EigenvalueDecomposition(toMatrix(a));
    assertSameRoots(
      roots,
      want.realEigenvalues.map((re, j) => [re, want.imaginaryEigenvalues[j]]),
      1e-11,
    );
  }
});

test("copes with the repeated and defective roots of sparse integer matrices", (random) => {
  for (let trial = 0; trial < 100; trial++) {
    const n = 2 + (trial % 9);
    ordered(
      tabulate(n, n, () => (random() < 0.25 ? Math.sign(random() - 0.5) : 0)),
      (re, im) => Math.hypot(re, im) > 0.9,
    );
  }
});

test("keeps the roots when units differ widely", () => {
  const roots = ordered(
    fromRows([
      [0.5, 1e8],
      [1e-9, 0.2],
    ]),
    (re) => re < 0.5,
  );
  assertSameRoots(
    roots,
    [
      [0.7, 0],
      [0, 0],
    ],
    1e-12,
  );
});

test("refuses entries that are not finite", () => {
  assert.not(new Schur(1).decompose(fromRows([[NaN]])));
});

test.run();
