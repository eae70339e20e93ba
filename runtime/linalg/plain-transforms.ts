// The plain twins of assembly/transforms.ts. The contracts are in kernels.ts.
import type { Kernels } from "./kernels.js";

export function rotate(this: Kernels, pairs: number, x: number, step: number, gap: number): void {
  const { heap } = this;
  const c = heap[0];
  const s = heap[1];
  for (; pairs > 0; pairs--, x += step) {
    const y = x + gap;
    const x0 = heap[x];
    const x1 = heap[x + 1];
    const y0 = heap[y];
    const y1 = heap[y + 1];
    heap[x] = c * x0 + s * y0;
    heap[x + 1] = c * x1 + s * y1;
    heap[y] = c * y0 - s * x0;
    heap[y + 1] = c * y1 - s * x1;
  }
}

export function reflect(this: Kernels, pairs: number, x: number, step: number, gap: number): void {
  const { heap } = this;
  const tau = heap[0];
  const v1 = heap[1];
  const v2 = heap[2];
  for (; pairs > 0; pairs--, x += step) {
    for (let at = x; at < x + 2; at++) {
      const first = heap[at];
      const second = heap[at + gap];
      const third = heap[at + gap + gap];
      const w = tau * (first + v1 * second + v2 * third);
      heap[at] = first - w;
      heap[at + gap] = second - v1 * w;
      heap[at + gap + gap] = third - v2 * w;
    }
  }
}

export function swap(this: Kernels, n: number, x: number, y: number): void {
  const { heap } = this;
  for (let j = 0; j < n; j++) {
    const kept = heap[x + j];
    heap[x + j] = heap[y + j];
    heap[y + j] = kept;
  }
}
