// A complex matrix with q columns is held as a real one with 2q: each row has its real parts, then its imaginary ones.
// A real matrix then multiplies it from the left by an ordinary product.

import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { pickRows } from "./linear-rule.js";

const PANEL_ROWS = 16;

export function toComplex({ rows, cols, data }: Dense): Dense {
  const complex = dense(rows, 2 * cols);
  for (let i = 0; i < rows; i++) complex.data.set(data.subarray(i * cols, (i + 1) * cols), 2 * i * cols);
  return complex;
}

/** out += (re + i·im)·x, for complex matrices. */
export function addComplexMultiple(out: Dense, re: number, im: number, { cols, data: x }: Dense): void {
  const q = cols / 2;
  for (let row = 0; row < x.length; row += cols) {
    for (let k = row; k < row + q; k++) {
      out.data[k] += re * x[k] - im * x[k + q];
      out.data[k + q] += re * x[k + q] + im * x[k];
    }
  }
}

/** Adds weight·|x|² to a real matrix, entry by entry. */
export function addSquaredModuli({ rows, cols: q, data: out }: Dense, weight: number, { data: x }: Dense): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0, k = 2 * i * q; j < q; j++, k++) out[i * q + j] += weight * (x[k] * x[k] + x[k + q] * x[k + q]);
  }
}

/** Rows `first` to just before `end` of T, right of their diagonal block, with the rows that they read and write. */
interface Panel {
  readonly first: number;
  readonly end: number;
  readonly right: Dense;
  readonly solved: Dense;
  readonly product: Dense;
}

/** Solves (I − a·T)·Z = W for one real, upper quasi-triangular T, and any complex a that is no root's reciprocal. */
export class Resolvent {
  /** Z and T·Z, complex, from the last `solve`. */
  readonly z: Dense;
  readonly tz: Dense;
  /** From the bottom up. None splits a 2×2 block. */
  readonly #panels: Panel[] = [];

  constructor(
    private readonly t: Dense,
    private readonly columns: number,
  ) {
    const n = t.rows;
    const width = 2 * columns;
    this.z = dense(n, width);
    this.tz = dense(n, width);
    const rowsOf = ({ data }: Dense, first: number, end: number): Dense =>
      dense(end - first, width, data.subarray(first * width, end * width));
    for (let end = n, first; end > 0; end = first) {
      first = Math.max(0, end - PANEL_ROWS);
      if (this.#endsPair(first)) first--;
      const right = pickRows(t, [...Array(end).keys()].slice(first), end);
      this.#panels.push({ first, end, right, solved: rowsOf(this.z, end, n), product: rowsOf(this.tz, first, end) });
    }
  }

  solve(re: number, im: number, w: Dense): void {
    for (const { first, end, right, solved, product } of this.#panels) {
      multiplyInto(product, right, solved);
      for (let last = end - 1; last >= first;) {
        const top = this.#endsPair(last) ? last - 1 : last;
        this.#solveBlock(top, last, re, im, w.data);
        for (let row = top; row <= last; row++) this.#addToProduct(row, first, last);
        last = top - 1;
      }
    }
  }

  #endsPair(row: number): boolean {
    return row > 0 && this.t.data[row * this.t.cols + row - 1] !== 0;
  }

  /** Adds the part of a solved row of Z to rows `first` to `last` of T·Z. */
  #addToProduct(row: number, first: number, last: number): void {
    const { cols: width, data: z } = this.z;
    const tz = this.tz.data;
    for (let i = first; i <= last; i++) {
      const weight = this.t.data[i * this.t.cols + row];
      if (weight !== 0) for (let j = 0; j < width; j++) tz[i * width + j] += weight * z[row * width + j];
    }
  }

  /** Solves a diagonal block of one or two rows by Cramer's rule. T·Z must hold the part of all later rows. */
  #solveBlock(top: number, last: number, re: number, im: number, w: Float64Array): void {
    const { cols: n, data: t } = this.t;
    const q = this.columns;
    const z = this.z.data;
    const tz = this.tz.data;
    // The block is [t11 t12; t21 t22]; a single row is taken for diag(t11, 0).
    const pair = last > top;
    const t11 = t[top * n + top];
    const t12 = pair ? t[top * n + last] : 0;
    const t21 = pair ? t[last * n + top] : 0;
    const t22 = pair ? t[last * n + last] : 0;
    const detRe = (1 - re * t11) * (1 - re * t22) - im * im * t11 * t22 - (re * re - im * im) * t12 * t21;
    const detIm = -im * (t11 * (1 - re * t22) + t22 * (1 - re * t11) + 2 * re * t12 * t21);
    const inverseRe = detRe / (detRe * detRe + detIm * detIm);
    const inverseIm = -detIm / (detRe * detRe + detIm * detIm);
    for (let j = 0, k = 2 * q * top + j, l = 2 * q * last + j; j < q; j++, k++, l++) {
      // (u, v) is the right-hand side over the determinant.
      const r1 = w[k] + re * tz[k] - im * tz[k + q];
      const i1 = w[k + q] + re * tz[k + q] + im * tz[k];
      const uRe = inverseRe * r1 - inverseIm * i1;
      const uIm = inverseRe * i1 + inverseIm * r1;
      z[k] = uRe;
      z[k + q] = uIm;
      if (!pair) continue;
      const r2 = w[l] + re * tz[l] - im * tz[l + q];
      const i2 = w[l + q] + re * tz[l + q] + im * tz[l];
      const vRe = inverseRe * r2 - inverseIm * i2;
      const vIm = inverseRe * i2 + inverseIm * r2;
      z[k] += re * (t12 * vRe - t22 * uRe) - im * (t12 * vIm - t22 * uIm);
      z[k + q] += re * (t12 * vIm - t22 * uIm) + im * (t12 * vRe - t22 * uRe);
      z[l] = vRe + re * (t21 * uRe - t11 * vRe) - im * (t21 * uIm - t11 * vIm);
      z[l + q] = vIm + re * (t21 * uIm - t11 * vIm) + im * (t21 * uRe - t11 * vRe);
    }
  }
}
