// The plain twins of assembly/products.ts. The contracts are in kernels.ts.
import type { Kernels } from "./kernels.js";

// prettier-ignore
export function addRows(
  this: Kernels, n: number, k: number, sign: number, a: number, aStep: number, b: number, bRow: number, c: number,
): void {
  const { heap } = this;
  for (; k > 0; k--, a += aStep, b += bRow) {
    const factor = heap[a] * sign;
    if (factor !== 0) for (let j = 0; j < n; j++) heap[c + j] += factor * heap[b + j];
  }
}

// prettier-ignore
export function addRankOne(
  this: Kernels, m: number, n: number, sign: number, x: number, xStep: number, y: number, c: number, cRow: number,
): void {
  for (; m > 0; m--, x += xStep, c += cRow) this.addRows(n, 1, sign, x, 0, y, 0, c);
}

// prettier-ignore
export function substitute(
  this: Kernels, m: number, n: number, a: number, aRow: number, aCol: number, b: number, bRow: number, unit: number,
): void {
  const { heap } = this;
  for (let i = 0; i < m; i++) {
    const row = b + i * bRow;
    this.addRows(n, i, -1, a + i * aRow, aCol, b, bRow, row);
    if (unit) continue;
    const pivot = heap[a + i * (aRow + aCol)];
    for (let j = 0; j < n; j++) heap[row + j] /= pivot;
  }
}

/** Four rows of a product, in 4×2 tiles held in registers. The last tile may read past a row of B, but drops that. */
// prettier-ignore
function addStrip(
  heap: Float64Array, n: number, k: number, sign: number,
  a: number, aRow: number, aCol: number, b: number, bRow: number, c: number, cRow: number,
): void {
  for (; n > 0; n -= 2, b += 2, c += 2) {
    let left0 = 0, left1 = 0, left2 = 0, left3 = 0, right0 = 0, right1 = 0, right2 = 0, right3 = 0;
    for (let p = k, x = a, y = b; p > 0; p--, x += aCol, y += bRow) {
      const left = heap[y], right = heap[y + 1];
      const a0 = heap[x], a1 = heap[x + aRow], a2 = heap[x + 2 * aRow], a3 = heap[x + 3 * aRow];
      left0 += a0 * left; right0 += a0 * right;
      left1 += a1 * left; right1 += a1 * right;
      left2 += a2 * left; right2 += a2 * right;
      left3 += a3 * left; right3 += a3 * right;
    }
    heap[c] += sign * left0;
    heap[c + cRow] += sign * left1;
    heap[c + 2 * cRow] += sign * left2;
    heap[c + 3 * cRow] += sign * left3;
    if (n === 1) return;
    heap[c + 1] += sign * right0;
    heap[c + 1 + cRow] += sign * right1;
    heap[c + 1 + 2 * cRow] += sign * right2;
    heap[c + 1 + 3 * cRow] += sign * right3;
  }
}

function isMostlyFilled(heap: Float64Array, k: number, a: number, aRow: number, aCol: number): boolean {
  let filled = 0;
  for (let i = 0; i < 4; i++) for (let p = 0; p < k; p++) if (heap[a + i * aRow + p * aCol] !== 0) filled++;
  return filled > 2 * k;
}

// prettier-ignore
export function addProduct(
  this: Kernels, m: number, n: number, k: number, sign: number,
  a: number, aRow: number, aCol: number, b: number, bRow: number, c: number, cRow: number,
): void {
  for (; k > 0; k -= 64, a += 64 * aCol, b += 64 * bRow) {
    const depth = Math.min(k, 64);
    for (let i = 0; i < m; ) {
      const x = a + i * aRow;
      const y = c + i * cRow;
      if (i % 4 === 0 && i + 4 <= m && isMostlyFilled(this.heap, depth, x, aRow, aCol)) {
        addStrip(this.heap, n, depth, sign, x, aRow, aCol, b, bRow, y, cRow);
        i += 4;
      } else {
        this.addRows(n, depth, sign, x, aCol, b, bRow, y);
        i++;
      }
    }
  }
}
