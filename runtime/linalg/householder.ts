import type { Kernels } from "./kernels.js";

/**
 * Zeroes a column below its top entry, at `top`, by an orthogonal map of the `rows` rows from there down, which lie
 * `stride` apart. The map is applied to `width` numbers of each row, from `left` in the top row; they include the column.
 * The row with the largest entry goes first, and rows with a zero in the column are not mixed in, which keeps a sparse
 * matrix sparse. Uses rows + width numbers at `work`.
 */
// prettier-ignore
export function clearColumn(
  kernels: Kernels, top: number, rows: number, stride: number, left: number, width: number, work: number,
): void {
  const { heap } = kernels;
  let largest = Math.abs(heap[top]);
  let best = 0;
  let filled = largest === 0 ? 0 : 1;
  let length = 1;
  for (let i = 1; i < rows; i++) {
    const size = Math.abs(heap[top + i * stride]);
    if (size === 0) continue;
    filled++;
    length = i + 1;
    if (!(size <= largest)) {
      largest = size;
      best = i;
    }
  }
  if (best > 0) kernels.swap(width, left, left + best * stride);
  if (filled < 2) return;

  // I − vvᵀ/(norm·v₀) sends x to −norm·e₀, for x the column over its top entry and v = x + norm·e₀.
  const pivot = heap[top];
  const v = work + width;
  let squares = 1;
  for (let i = 1; i < length; i++) {
    const x = (heap[v + i] = heap[top + i * stride] / pivot);
    squares += x * x;
  }
  const norm = Math.sqrt(squares);
  heap[v] = 1 + norm;
  for (let j = 0; j < width; j++) heap[work + j] = 0;
  kernels.addRows(width, length, 1, v, 1, left, stride, work);
  const factor = 1 / (norm * (1 + norm));
  for (let i = 0; i < length; i++) heap[v + i] *= factor;
  kernels.addRankOne(length, width, -1, v, 1, work, left, stride);
  heap[top] = -norm * pivot;
  for (let i = 1; i < length; i++) heap[top + i * stride] = 0;
}
