import { SaddlepathError } from "../errors.js";
import { lowerFactor } from "../linalg/cholesky.js";
import { dense, type Dense } from "../linalg/matrix.js";
import type { Position } from "../model.js";

/** What is wrong with a matrix that is not a covariance matrix, in terms of one or two shocks if that can be. */
function faultOf(shocks: readonly string[], sigma: Float64Array): string {
  const entry = (i: number, j: number): number => sigma[i * shocks.length + j];
  for (let i = 0; i < shocks.length; i++) {
    if (!(entry(i, i) >= 0 && entry(i, i) < Infinity)) return `The variance of ${shocks[i]} is ${entry(i, i)}.`;
    for (let j = 0; j < i; j++) {
      const bound = Math.sqrt(entry(i, i) * entry(j, j));
      if (Math.abs(entry(i, j)) <= bound * (1 + 1e-12)) continue;
      return `The covariance of ${shocks[j]} and ${shocks[i]} is ${entry(i, j)}, but their variances allow at most ±${bound}.`;
    }
  }
  return "The correlations of the shocks contradict each other: their covariance matrix is not positive semidefinite.";
}

/** The lower triangular L with L·Lᵀ = Σ, whose columns are the impulses. `at` is where Σ was set. */
export function shockFactor(shocks: readonly string[], sigma: Float64Array, at: Position | undefined): Dense {
  const factor = lowerFactor(dense(shocks.length, shocks.length, sigma));
  if (factor === undefined) throw new SaddlepathError("invalid-covariance", faultOf(shocks, sigma), { at });
  return factor;
}
