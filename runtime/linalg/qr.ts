import { clearColumn } from "./householder.js";
import { reserve } from "./kernels.js";
import { type Dense, copyIn, copyOut } from "./matrix.js";
import { solveUpper } from "./triangular.js";

/** Orthogonal triangularization of rows×cols matrices. */
export class Qr {
  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {}

  /** A ← QᵀA, for an orthogonal Q that leaves exact zeros below the diagonal of the first `count` columns. */
  triangularize(a: Dense, count: number): void {
    const { rows, cols } = this;
    const work = rows * cols;
    const kernels = reserve(work + rows + cols);
    copyIn(kernels.heap, 0, a);
    for (let j = 0; j < Math.min(count, rows - 1); j++) {
      clearColumn(kernels, j * cols + j, rows - j, cols, j * cols + j, cols - j, work);
    }
    copyOut(a, kernels.heap, 0);
  }
}

/** B ← R⁻¹B, for R the upper triangle of the leading n×n of r. A zero on its diagonal gives non-finite entries. */
export function solveUpperInto(r: Dense, n: number, b: Dense): void {
  const at = r.rows * r.cols;
  const kernels = reserve(at + b.rows * b.cols);
  copyIn(kernels.heap, 0, r);
  copyIn(kernels.heap, at, b);
  solveUpper(kernels, n, b.cols, 0, r.cols, 1, at, b.cols, 0);
  copyOut(b, kernels.heap, at);
}
