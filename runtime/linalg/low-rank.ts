import { reserve } from "./kernels.js";
import { copyIn, copyOut, dense, type Dense } from "./matrix.js";

/** Rows that are taken between two updates of the whole remainder. */
const BLOCK = 16;
/** A pivot is at least this share of the largest entry left, so that it does not blow up the rounding. */
const PIVOT_SHARE = 1 / 16;

function placeOfLargest(heap: Float64Array, from: number, count: number): number {
  let [best, largest] = [from, 0];
  for (let at = from; at < from + count; at++) {
    if (Math.abs(heap[at]) <= largest) continue;
    largest = Math.abs(heap[at]);
    best = at;
  }
  return best;
}

/**
 * A finite A as P·Q, but for entries below `tolerance`, by Gaussian elimination. Q's entries are of size 1.
 * Nothing if Q would have more than `mostRows` rows.
 */
export function lowRankFactors(a: Dense, tolerance: number, mostRows: number): [p: Dense, q: Dense] | undefined {
  const { rows: m, cols: n } = a;
  // On the heap: what is left of A, then Q, then Pᵀ, then one row's weights.
  const [qAt, pAt] = [m * n, (m + mostRows) * n];
  const weightsAt = pAt + mostRows * m;
  const kernels = reserve(weightsAt + BLOCK);
  const { heap } = kernels;
  copyIn(heap, 0, a);
  const sizes = new Float64Array(m);
  let rank = 0;
  for (;;) {
    let largest = 0;
    for (let i = 0; i < m; i++) {
      sizes[i] = Math.abs(heap[placeOfLargest(heap, i * n, n)]);
      largest = Math.max(largest, sizes[i]);
    }
    if (largest <= tolerance) break;
    // The block's rows have the identity in their pivots' columns, so those columns of A are its part of P.
    const [block, pivots]: [number, number[]] = [qAt + rank * n, []];
    for (let i = 0; i < m && pivots.length < BLOCK; i++) {
      if (sizes[i] < PIVOT_SHARE * largest) continue;
      if (rank + pivots.length === mostRows) return undefined;
      const row = block + pivots.length * n;
      heap.copyWithin(row, i * n, (i + 1) * n);
      pivots.forEach((column, k) => (heap[weightsAt + k] = heap[row + column]));
      kernels.addRows(n, pivots.length, -1, weightsAt, 1, block, n, row);
      const column = placeOfLargest(heap, row, n) - row;
      const pivot = heap[row + column];
      if (Math.abs(pivot) < PIVOT_SHARE * largest) continue;
      for (let j = 0; j < n; j++) heap[row + j] /= pivot;
      kernels.addRankOne(pivots.length, n, -1, block + column, n, row, block, n);
      pivots.push(column);
    }
    const weights = pAt + rank * m;
    pivots.forEach((column, k) => {
      for (let i = 0; i < m; i++) heap[weights + k * m + i] = heap[i * n + column];
    });
    kernels.addProduct(m, n, pivots.length, -1, weights, 1, m, block, n, 0, n);
    rank += pivots.length;
  }
  const [p, q] = [dense(m, rank), dense(rank, n)];
  copyOut(q, heap, qAt);
  for (let i = 0; i < m; i++) for (let k = 0; k < rank; k++) p.data[i * rank + k] = heap[pAt + k * m + i];
  return [p, q];
}
