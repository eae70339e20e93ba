import { reserve } from "./kernels.js";
import { copyIn, copyOut, maxAbs, type Dense } from "./matrix.js";
import { solveSmallSystem } from "./small-system.js";

const MOST_DOUBLINGS = 40;

/**
 * Solves the Sylvester equation X = D + M·X·T, where each root of M times each root of T is inside the unit circle.
 * X is the sum of Mᵏ·D·Tᵏ, and each step doubles the number of terms, until they have shrunk by `tolerance`.
 * D becomes X. False if the sum does not converge.
 */
export function solveByDoubling(d: Dense, m: Dense, t: Dense, tolerance: number): boolean {
  const { rows: p, cols: q } = d;
  // On the heap: X, then M, T and M·X twice over, for this step and the next.
  const [tAt, workAt] = [p * p, p * p + q * q];
  const length = workAt + p * q;
  const kernels = reserve(p * q + 2 * length);
  const { heap } = kernels;
  let now = p * q;
  copyIn(heap, 0, d);
  copyIn(heap, now, m);
  copyIn(heap, now + tAt, t);
  for (let k = 0; k < MOST_DOUBLINGS; k++) {
    const size = maxAbs(heap, now, now + tAt) * maxAbs(heap, now + tAt, now + workAt);
    if (!(size < Infinity)) break;
    const next = 2 * p * q + length - now;
    heap.fill(0, next, next + length);
    kernels.addProduct(p, q, p, 1, now, p, 1, 0, q, next + workAt, q);
    kernels.addProduct(p, q, q, 1, next + workAt, q, 1, now + tAt, q, 0, q);
    // The next terms are at most this large, so their powers need not be formed.
    if (size * size * p * q <= tolerance) return (copyOut(d, heap, 0), true);
    kernels.addProduct(p, p, p, 1, now, p, 1, now, p, next, p);
    kernels.addProduct(q, q, q, 1, now + tAt, q, 1, now + tAt, q, next + tAt, q);
    now = next;
  }
  return false;
}

/** The same equation as one linear system, for an X with few entries. */
export function solveEntryByEntry({ rows: p, cols: q, data }: Dense, m: Dense, t: Dense): void {
  const n = p * q;
  const { heap } = reserve(n * (n + 2));
  for (let row = 0, at = n; row < n; row++) {
    for (let i = row - (row % q), k = 0; k < p; k++)
      for (let l = 0; l < q; l++) heap[at++] = +(k * q + l === row) - m.data[(i / q) * p + k] * t.data[l * q + row - i];
    heap[at++] = data[row];
  }
  solveSmallSystem(heap, n, n, 0);
  for (let k = 0; k < n; k++) data[k] = heap[k];
}
