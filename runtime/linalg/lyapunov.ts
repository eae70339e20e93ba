import { type Kernels, reserve } from "./kernels.js";
import { type Dense, copyIn, copyInTransposed, copyOut } from "./matrix.js";
import { solveSmallSystem } from "./small-system.js";

// Heap space: a block of X, its product with a block of T, and its system. Then come Tᵀ, X and two rows of work.
const BLOCK = 0;
const PRODUCT = 4;
const SYSTEM = 8;
const T = 32;

/**
 * C ← X, where X = T·X·Tᵀ + C, for C symmetric and T in real Schur form with all roots inside the unit circle.
 * X is exactly symmetric. It is found a block of rows at a time, from the bottom, in O(n³).
 */
export function solveLyapunov(t: Dense, c: Dense): void {
  const n = t.rows;
  const x = T + n * n;
  const work = x + n * n;
  const kernels = reserve(work + 2 * n);
  const { heap } = kernels;
  copyInTransposed(heap, T, t);
  copyIn(heap, x, c);
  for (let end = n; end > 0;) {
    const i = blockStart(t, end);
    const rows = end - i;
    // Everything in these rows of T·X·Tᵀ that involves only rows or columns of X from `end` on, which are known.
    heap.fill(0, work, work + rows * n);
    kernels.addProduct(rows, n, n - end, 1, T + end * n + i, 1, n, x + end * n, n, work, n);
    kernels.addProduct(rows, n - end, rows, 1, T + i * n + i, 1, n, x + i * n + end, n, work + end, n);
    kernels.addProduct(rows, end, n, 1, work, n, 1, T, n, x + i * n, n);
    for (let stop = end; stop > 0;) {
      const j = blockStart(t, stop);
      solveBlock(kernels, t, i, rows, j, stop - j);
      stop = j;
    }
    for (let row = i; row < end; row++) {
      for (let col = 0; col < row; col++) heap[x + col * n + row] = heap[x + row * n + col];
    }
    end = i;
  }
  copyOut(c, heap, x);
}

function blockStart({ cols, data }: Dense, end: number): number {
  return end > 1 && data[(end - 1) * cols + end - 2] !== 0 ? end - 2 : end - 1;
}

/** Solves X_ij − T_ii·X_ij·T_jjᵀ = what X_ij holds, and adds its share of T·X·Tᵀ to the columns before j. */
function solveBlock(
  kernels: Kernels,
  { cols: n, data: t }: Dense,
  i: number,
  rows: number,
  j: number,
  cols: number,
): void {
  const { heap } = kernels;
  const x = T + n * n + i * n;
  const count = rows * cols;
  for (let row = 0, at = SYSTEM; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      for (let p = 0; p < rows; p++) {
        for (let q = 0; q < cols; q++) {
          heap[at++] = +(p === row && q === col) - t[(i + row) * n + i + p] * t[(j + col) * n + j + q];
        }
      }
      heap[at++] = heap[x + row * n + j + col];
    }
  }
  if (count === 1) heap[BLOCK] = heap[SYSTEM + 1] / heap[SYSTEM];
  else solveSmallSystem(heap, count, SYSTEM, BLOCK);
  // The rows are later mirrored, so what is passed on must be symmetric too.
  if (i === j && rows === 2) heap[BLOCK + 1] = heap[BLOCK + 2] = (heap[BLOCK + 1] + heap[BLOCK + 2]) / 2;
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      heap[x + row * n + j + col] = heap[BLOCK + row * cols + col];
      let sum = 0;
      for (let p = 0; p < rows; p++) sum += t[(i + row) * n + i + p] * heap[BLOCK + p * cols + col];
      heap[PRODUCT + col] = sum;
    }
    kernels.addRows(j, cols, 1, PRODUCT, 1, T + j * n, n, x + row * n);
  }
}
