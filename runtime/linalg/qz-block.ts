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
  const { n, heap, scaleS, scaleT } = pencil;
  for (let j = 0; j < n; j++) if (pencil.t(j, j) < 0) pencil.negateRow(j, Math.max(j - 1, 0));
  for (let j = 0; j < n; j++) {
    if (j === n - 1 || pencil.s(j + 1, j) === 0) {
      re[j] = pencil.s(j, j) * scaleS;
      im[j] = 0;
      if (beta) beta[j] = pencil.t(j, j) * scaleT;
      continue;
    }
    findBlockRoots(pencil, j);
    const first = beta ? firstBeta(pencil, j) : 1;
    const second = (pencil.t(j, j) * pencil.t(j + 1, j + 1)) / first;
    re[j] = heap[ROOTS] * first * scaleS;
    im[j] = heap[ROOTS + 1] * first * scaleS;
    if (beta) beta[j] = first * scaleT;
    j++;
    re[j] = heap[ROOTS] * second * scaleS;
    im[j] = -heap[ROOTS + 1] * second * scaleS;
    if (beta) beta[j] = second * scaleT;
  }
}

/** ‖Tx‖/‖x‖, for the null vector x = (b, −a) of a complex block's S − λT, whose larger row is (a, b). */
function firstBeta(pencil: Pencil, j: number): number {
  const re = pencil.heap[ROOTS];
  const im = pencil.heap[ROOTS + 1];
  let largest = 0;
  let beta = pencil.t(j, j);
  for (let i = j; i < j + 2; i++) {
    const aRe = pencil.s(i, j) - re * pencil.t(i, j);
    const aIm = -im * pencil.t(i, j);
    const bRe = pencil.s(i, j + 1) - re * pencil.t(i, j + 1);
    const bIm = -im * pencil.t(i, j + 1);
    const squares = aRe * aRe + aIm * aIm + bRe * bRe + bIm * bIm;
    if (squares <= largest) continue;
    largest = squares;
    const topRe = pencil.t(j, j) * bRe - pencil.t(j, j + 1) * aRe;
    const topIm = pencil.t(j, j) * bIm - pencil.t(j, j + 1) * aIm;
    const t22 = pencil.t(j + 1, j + 1);
    beta = Math.sqrt((topRe * topRe + topIm * topIm + t22 * t22 * (aRe * aRe + aIm * aIm)) / squares);
  }
  return beta;
}
