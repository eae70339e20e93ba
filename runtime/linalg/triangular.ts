import type { Kernels } from "./kernels.js";

const BLOCK = 16;

/** B (m×n, on the heap) ← L⁻¹B, as the kernel `substitute` does, but with most of the work in products. */
// prettier-ignore
export function solveLower(
  kernels: Kernels, m: number, n: number, a: number, aRow: number, aCol: number, b: number, bRow: number, unit: number,
): void {
  for (let i = 0; i < m; i += BLOCK) {
    const rows = Math.min(BLOCK, m - i);
    if (i > 0) kernels.addProduct(rows, n, i, -1, a + i * aRow, aRow, aCol, b, bRow, b + i * bRow, bRow);
    kernels.substitute(rows, n, a + i * (aRow + aCol), aRow, aCol, b + i * bRow, bRow, unit);
  }
}

/** B ← U⁻¹B: an upper triangle is a lower one read backwards. */
// prettier-ignore
export function solveUpper(
  kernels: Kernels, m: number, n: number, a: number, aRow: number, aCol: number, b: number, bRow: number, unit: number,
): void {
  solveLower(kernels, m, n, a + (m - 1) * (aRow + aCol), 0 - aRow, 0 - aCol, b + (m - 1) * bRow, 0 - bRow, unit);
}
