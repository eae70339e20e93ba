import { type Dense, dense, maxAbs } from "./matrix.js";

/** How far below zero a pivot may fall, beside its row's variance, and still be put down to rounding. */
const NEGATIVE_SLACK = 1e-10;

/**
 * The lower triangular L with L·Lᵀ = Σ, without pivoting, read from the lower triangle of a positive semidefinite Σ.
 * A column is zero where its pivot vanishes beside that row's own variance, so the units of the rows don't matter.
 * Undefined if Σ is not semidefinite or not finite.
 */
export function lowerFactor(sigma: Dense): Dense | undefined {
  const { rows: n, data } = sigma;
  if (!Number.isFinite(maxAbs(data))) return undefined;
  const factor = dense(n, n);
  const l = factor.data;
  const vanishing = 8 * n * Number.EPSILON;
  const remainder = (i: number, j: number): number => {
    let sum = data[i * n + j];
    for (let k = 0; k < j; k++) sum -= l[i * n + k] * l[j * n + k];
    return sum;
  };
  for (let j = 0; j < n; j++) {
    const variance = data[j * n + j];
    const pivot = remainder(j, j);
    if (!(variance >= 0 && pivot >= -NEGATIVE_SLACK * variance)) return undefined;
    if (pivot > vanishing * variance) {
      const root = (l[j * n + j] = Math.sqrt(pivot));
      for (let i = j + 1; i < n; i++) l[i * n + j] = remainder(i, j) / root;
      continue;
    }
    // By Cauchy and Schwarz, what has no variance left has no covariance left.
    const bound = Math.sqrt(2 * vanishing) * Math.sqrt(variance);
    for (let i = j + 1; i < n; i++) {
      if (!(Math.abs(remainder(i, j)) <= bound * Math.sqrt(data[i * n + i]))) return undefined;
    }
  }
  return factor;
}
