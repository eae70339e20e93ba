/**
 * Solves a system of a few equations in place, by elimination with complete pivoting. The n×(n+1) matrix [A b] is at
 * `at`, followed by n numbers of workspace; x is written at `x`. A pivot below ε² times the first is raised to that,
 * so a singular system gives a huge but finite answer, close to a null vector.
 */
export function solveSmallSystem(heap: Float64Array, n: number, at: number, x: number): void {
  const width = n + 1;
  const unknowns = at + n * width;
  let floor = 1e-100;
  for (let k = 0; k < n; k++) {
    // Columns stay in place: an eliminated one is exactly zero in the rows that remain.
    let largest = -1;
    let row = 0;
    let col = 0;
    for (let i = k; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const size = Math.abs(heap[at + i * width + j]);
        if (size <= largest) continue;
        largest = size;
        row = at + i * width;
        col = j;
      }
    }
    if (largest === 0) col = firstUnused(heap, unknowns, k);
    if (k === 0) floor = Math.max(floor, largest * Number.EPSILON ** 2);
    if (largest < floor) heap[row + col] = floor;
    heap[unknowns + k] = col;
    const top = at + k * width;
    for (let j = 0; j <= n; j++) {
      const kept = heap[top + j];
      heap[top + j] = heap[row + j];
      heap[row + j] = kept;
    }
    for (let below = top + width; below < unknowns; below += width) {
      if (heap[below + col] === 0) continue;
      const factor = heap[below + col] / heap[top + col];
      for (let j = 0; j <= n; j++) heap[below + j] -= factor * heap[top + j];
      heap[below + col] = 0;
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    const col = heap[unknowns + k] | 0;
    const value = (heap[x + col] = heap[at + k * width + n] / heap[at + k * width + col]);
    for (let i = 0; i < k; i++) heap[at + i * width + n] -= heap[at + i * width + col] * value;
  }
}

function firstUnused(heap: Float64Array, used: number, count: number): number {
  let mask = 0;
  for (let k = 0; k < count; k++) mask |= 1 << heap[used + k];
  let col = 0;
  while (mask & (1 << col)) col++;
  return col;
}
