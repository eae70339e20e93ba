const NEGLIGIBLE = 1e-32;

/**
 * Solves a system of a few equations, with entries of about 1, by elimination with partial pivoting. The n×(n+1) matrix
 * [A b] at `at` is overwritten, and the solution is written at `x`. A pivot below 1e-32 is raised to that, so a singular
 * system gives a huge but finite answer, close to a null vector.
 */
export function solveSmallSystem(heap: Float64Array, n: number, at: number, x: number): void {
  const width = n + 1;
  const end = at + n * width;
  for (let k = 0, top = at; k < n; k++, top += width) {
    let best = top;
    for (let row = top + width; row < end; row += width) {
      if (Math.abs(heap[row + k]) > Math.abs(heap[best + k])) best = row;
    }
    for (let j = k; j <= n && best !== top; j++) {
      const kept = heap[top + j];
      heap[top + j] = heap[best + j];
      heap[best + j] = kept;
    }
    if (Math.abs(heap[top + k]) < NEGLIGIBLE) heap[top + k] = NEGLIGIBLE;
    for (let row = top + width; row < end; row += width) {
      if (heap[row + k] === 0) continue;
      const factor = heap[row + k] / heap[top + k];
      for (let j = k + 1; j <= n; j++) heap[row + j] -= factor * heap[top + j];
    }
  }
  for (let k = n - 1, row = end - width; k >= 0; k--, row -= width) {
    let sum = heap[row + n];
    for (let j = k + 1; j < n; j++) sum -= heap[row + j] * heap[x + j];
    heap[x + k] = sum / heap[row + k];
  }
}
