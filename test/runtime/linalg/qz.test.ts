import { EigenvalueDecomposition, SingularValueDecomposition, solve } from "ml-matrix";
import * as assert from "uvu/assert";
import { type Dense, dense, identity } from "../../../runtime/linalg/matrix.js";
import { Qz } from "../../../runtime/linalg/qz.js";
import { assertNear } from "../../support/near.js";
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

const test = onBothPaths("QZ");

const moduli = (qz: Qz) => Array.from(qz.beta, (beta, j) => Math.hypot(qz.alphaRe[j], qz.alphaIm[j]) / beta);
const roots = (qz: Qz) => Array.from(qz.beta, (beta, j) => [qz.alphaRe[j] / beta, qz.alphaIm[j] / beta]);

function assertSchurForm(qz: Qz, e: Dense, d: Dense) {
  assertOrthogonal(qz.q!);
  assertOrthogonal(qz.z);
  assertSameMatrix(product(qz.q!, qz.s, qz.z), e, "E");
  assertSameMatrix(product(qz.q!, qz.t, qz.z), d, "D");
  assertQuasiTriangular(qz.s, qz.alphaIm);
  assertQuasiTriangular(qz.t);
  assert.ok(qz.beta.every((beta) => beta >= 0));
}

function decomposed(e: Dense, d: Dense) {
  const qz = new Qz(e.rows, { leftVectors: true });
  assert.ok(qz.decompose(e, d));
  assertSchurForm(qz, e, d);
  return qz;
}

function ordered(e: Dense, d: Dense, criterium = 1.000001) {
  const qz = decomposed(e, d);
  const count = moduli(qz).filter((modulus) => modulus < criterium).length;
  assert.is(qz.reorder(criterium), count);
  assertSchurForm(qz, e, d);
  moduli(qz).forEach((modulus, j) => assert.is(modulus < criterium, j < count, `root ${j}`));
  return { qz, count };
}

test("orders random pencils, and finds the eigenvalues of D⁻¹E", (random) => {
  for (const n of SIZES) {
    const [e, d] = [randomMatrix(random, n, n), randomMatrix(random, n, n)];
    const { qz } = ordered(e, d);
    if (n === 0) continue;
    const want = new EigenvalueDecomposition(solve(toMatrix(d), toMatrix(e)));
    assertSameRoots(
      roots(qz),
      want.realEigenvalues.map((re, j) => [re, want.imaginaryEigenvalues[j]]),
      1e-9,
    );
  }
});

test("gives the same form without Q", (random) => {
  const [e, d] = [randomMatrix(random, 9, 9), randomMatrix(random, 9, 9)];
  const qz = new Qz(9);
  qz.decompose(e, d);
  qz.reorder(1);
  const full = ordered(e, d, 1).qz;
  assert.is(qz.q, undefined);
  assert.equal([qz.s, qz.t, qz.z], [full.s, full.t, full.z]);
});

test("keeps infinite roots exactly infinite", (random) => {
  for (const n of [2, 5, 12, 30]) {
    const d = tabulate(n, n, (_, j) => (j % 3 === 0 ? 0 : random() - 0.5));
    const { qz } = ordered(randomMatrix(random, n, n), d);
    assert.is(qz.beta.filter((beta) => beta === 0).length, Math.ceil(n / 3));
  }
});

test("separates Jordan blocks at infinity, 2, 0.9 and 0", (random) => {
  const diagonal = [1, 1, 1, 2, 2, 0.9, 0.9, 0.9, 0, 0, 0, 0];
  const n = diagonal.length;
  const chained = (i: number, j: number) => +(j === i + 1 && diagonal[i] === diagonal[j]);
  const e = tabulate(n, n, (i, j) => (i === j ? diagonal[i] : i < 3 ? 0 : chained(i, j)));
  const d = tabulate(n, n, (i, j) => (i < 3 ? chained(i, j) : +(i === j)));
  assert.is(ordered(e, d).count, 7);
  for (let trial = 0; trial < 20; trial++) {
    const [left, right] = [randomMatrix(random, n, n), randomMatrix(random, n, n)];
    assert.is(ordered(product(left, e, right), product(left, d, right)).count, 7);
  }
});

test("finds a repeated root to full accuracy", (random) => {
  const d = randomMatrix(random, 10, 10);
  const e = tabulate(10, 10, (i, j) => 0.7 * d.data[i * 10 + j]);
  assertNear(moduli(ordered(e, d).qz), Array(10).fill(0.7), 1e-12);
});

test("escapes the cycle of shifts on a permutation", () => {
  for (const n of [2, 3, 4, 5, 8, 17]) {
    const qz = decomposed(
      tabulate(n, n, (i, j) => +(i === (j + 1) % n)),
      identity(n),
    );
    const unity = Array.from({ length: n }, (_, k) => [
      Math.cos((2 * Math.PI * k) / n),
      Math.sin((2 * Math.PI * k) / n),
    ]);
    assertSameRoots(roots(qz), unity, 1e-13);
  }
});

test("copes with badly scaled pencils", (random) => {
  for (const [scaleE, scaleD] of [
    [1e200, 1e200],
    [1e-200, 1e-200],
    [1e-60, 1e60],
    [1e8, 1],
  ]) {
    const scaled = (scale: number) => tabulate(7, 7, () => scale * (random() - 0.5));
    ordered(scaled(scaleE), scaled(scaleD), scaleE / scaleD);
  }
  for (let trial = 0; trial < 20; trial++) {
    const graded = () => tabulate(8, 8, (i, j) => 10 ** (i - j) * (random() - 0.5));
    ordered(graded(), graded());
  }
});

test("shows a singular pencil as 0/0", (random) => {
  for (const n of [1, 2, 3, 6, 11]) {
    const thin = product(randomMatrix(random, n, n - 1), randomMatrix(random, n - 1, n));
    const qz = decomposed(product(randomMatrix(random, n, n), thin), product(randomMatrix(random, n, n), thin));
    assert.ok(
      qz.beta.some((beta, j) => Math.hypot(qz.alphaRe[j], qz.alphaIm[j], beta) < 1e-10),
      `size ${n}`,
    );
  }
  assertNear(decomposed(dense(3, 3), dense(3, 3)).beta, [0, 0, 0], 0);
});

test("converges on sparse integer pencils of any rank", (random) => {
  for (let trial = 0; trial < 200; trial++) {
    const n = 2 + (trial % 11);
    const sparse = () => tabulate(n, n, () => (random() < 0.3 ? Math.floor(5 * random()) - 2 : 0));
    const [e, d] = [sparse(), sparse()];
    const qz = decomposed(e, d);
    // A singular pencil has no roots to order, so there a swap may be refused; the form must hold either way.
    const singular = new SingularValueDecomposition(toMatrix(d).mul(Math.E).add(toMatrix(e))).rank < n;
    assert.ok(qz.reorder(1.01) >= 0 || singular);
    assertSchurForm(qz, e, d);
  }
});

test("refuses entries that are not finite", () => {
  for (const bad of [NaN, Infinity]) {
    const a = fromRows([
      [1, bad],
      [0, 1],
    ]);
    assert.not(new Qz(2).decompose(a, identity(2)));
    assert.not(new Qz(2).decompose(identity(2), a));
  }
});

test.run();
