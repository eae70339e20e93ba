import { SaddlepathError } from "../core/errors.js";
import type { Position } from "../core/model.js";
import { lowerFactor } from "../linalg/cholesky.js";
import { dense, type Dense } from "../linalg/matrix.js";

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

/** What Dynare adds to each variance before it factors Σ for impulse responses. */
const DYNARE_JITTER = 1e-14;

/**
 * The impulses of a file's `stoch_simul`. A shock that earlier ones explain in full has a zero column in L; Dynare gives
 * it that of Σ + 1e-14·I, about 1e-7, and so do we. Every other column stays exact.
 */
export function impulsesAsInDynare(sigma: Float64Array, factor: Dense): Dense {
  const n = factor.rows;
  const isExplained = (j: number): boolean => sigma[j * (n + 1)] > 0 && factor.data[j * (n + 1)] === 0;
  if (![...Array(n).keys()].some(isExplained)) return factor;
  const jittered =
    lowerFactor(
      dense(
        n,
        n,
        sigma.map((value, k) => (k % (n + 1) === 0 ? value + DYNARE_JITTER : value)),
      ),
    ) ?? factor;
  return dense(
    n,
    n,
    factor.data.map((value, k) => (isExplained(k % n) ? jittered.data[k] : value)),
  );
}
