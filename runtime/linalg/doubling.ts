import { maxAbs, type Dense } from "./matrix.js";
import { multiplyInto } from "./multiply.js";

const MOST_DOUBLINGS = 40;

/**
 * Solves the Sylvester equation X = D + M·X·T, where each root of M times each root of T is inside the unit circle.
 * X is the sum of Mᵏ·D·Tᵏ, and each step doubles the number of terms, until they have shrunk by `tolerance`.
 * D becomes X; M, T and `work`, of the shape of D, are overwritten. False if the sum does not converge.
 */
export function solveByDoubling(d: Dense, m: Dense, t: Dense, work: Dense, tolerance: number): boolean {
  for (let k = 0; k < MOST_DOUBLINGS; k++) {
    const size = maxAbs(m.data) * maxAbs(t.data);
    if (!(size > tolerance)) return size <= tolerance;
    multiplyInto(work, m, d);
    multiplyInto(d, work, t, 1, 1);
    // The next terms are at most this large, so their powers need not be formed.
    if (size * size * m.rows * t.rows <= tolerance) return true;
    multiplyInto(m, m, m);
    multiplyInto(t, t, t);
  }
  return false;
}
