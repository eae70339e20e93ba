import { type Pencil, SMALL } from "./pencil.js";

/** Where `findBlockRoots` leaves its answer: two real roots, or the real and imaginary parts of a pair. */
export const ROOTS = SMALL;

/**
 * Finds the roots of the 2×2 block at (j, j), whose T is triangular and regular, and says whether they are real.
 * Of two real roots, the first is the one that the block's last row tends to.
 */
export function findBlockRoots(pencil: Pencil, j: number): boolean {
  const { heap } = pencil;
  const s11 = pencil.s(j, j);
  const s12 = pencil.s(j, j + 1);
  const s21 = pencil.s(j + 1, j);
  const s22 = pencil.s(j + 1, j + 1);
  const t11 = pencil.t(j, j);
  const t12 = pencil.t(j, j + 1);
  const t22 = pencil.t(j + 1, j + 1);

  // Measured from the smaller diagonal ratio, the roots solve μ² − 2·half·μ − product = 0, with little cancellation.
  const top = s11 / t11;
  const bottom = s22 / t22;
  const origin = Math.abs(top) <= Math.abs(bottom) ? top : bottom;
  const coupling = s21 / (t11 * t22);
  const half = (top - origin + (bottom - origin) - coupling * t12) / 2;
  const product = coupling * (s12 - origin * t12);
  const discriminant = half * half + product;
  if (discriminant < 0) {
    heap[ROOTS] = origin + half;
    heap[ROOTS + 1] = Math.sqrt(-discriminant);
    return false;
  }
  const far = half + (half < 0 ? -1 : 1) * Math.sqrt(discriminant);
  const one = origin + far;
  const other = far === 0 ? origin : origin - product / far;
  const corner = bottom - coupling * t12;
  const nearer = Math.abs(one - corner) < Math.abs(other - corner);
  heap[ROOTS] = nearer ? one : other;
  heap[ROOTS + 1] = nearer ? other : one;
  return true;
}

/**
 * Makes T's diagonal nonnegative in a Schur form, and reads off the roots (re + i·im)/beta. A complex pair comes with
 * the positive imaginary part first. Its betas are those of the complex Schur form, so that a 0/0 stays visible.
 */
export function readRoots(pencil: Pencil, re: Float64Array, im: Float64Array, beta?: Float64Array): void {
  const { n, heap, stride, scaleS, scaleT } = pencil;
  for (let j = 0; j < n; j++) if (heap[pencil.at(j, j) + 1] < 0) pencil.negateRow(j, Math.max(j - 1, 0));
  for (let j = 0; j < n; j++) {
    const corner = pencil.at(j, j);
    if (j === n - 1 || heap[corner + stride] === 0) {
      re[j] = heap[corner] * scaleS;
      im[j] = 0;
      if (beta) beta[j] = heap[corner + 1] * scaleT;
      continue;
    }
    findBlockRoots(pencil, j);
    if (beta) findBetas(pencil, j, beta);
    for (let k = 0; k < 2; k++) {
      const factor = beta ? beta[j + k] * scaleS : scaleS;
      re[j + k] = heap[ROOTS] * factor;
      im[j + k] = heap[ROOTS + 1] * (k === 0 ? factor : -factor);
      if (beta) beta[j + k] *= scaleT;
    }
    j++;
  }
}

/**
 * The first beta of a complex block is ‖Tx‖/‖x‖, for the null vector x = (b, −a) of S − λT, whose larger row is (a, b).
 * The product of the two is det T.
 */
function findBetas(pencil: Pencil, j: number, beta: Float64Array): void {
  const { heap, stride } = pencil;
  const re = heap[ROOTS];
  const im = heap[ROOTS + 1];
  const corner = pencil.at(j, j);
  const t11 = heap[corner + 1];
  const t12 = heap[corner + 3];
  const t22 = heap[corner + stride + 3];
  let largest = 0;
  beta[j] = t11;
  for (let row = corner; row <= corner + stride; row += stride) {
    const aRe = heap[row] - re * heap[row + 1];
    const aIm = -im * heap[row + 1];
    const bRe = heap[row + 2] - re * heap[row + 3];
    const bIm = -im * heap[row + 3];
    const squares = aRe * aRe + aIm * aIm + bRe * bRe + bIm * bIm;
    if (squares <= largest) continue;
    largest = squares;
    const topRe = t11 * bRe - t12 * aRe;
    const topIm = t11 * bIm - t12 * aIm;
    beta[j] = Math.sqrt((topRe * topRe + topIm * topIm + t22 * t22 * (aRe * aRe + aIm * aIm)) / squares);
  }
  beta[j + 1] = (t11 * t22) / beta[j];
}
