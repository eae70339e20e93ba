import { type Kernels, reserve } from "./kernels.js";
import { type Dense, maxAbs } from "./matrix.js";

/** Three numbers on the heap, after the kernels' coefficients, for a vector to aim a rotation or reflection at. */
export const VECTOR = 4;
/** Heap space for small problems, up to where the pencil starts. */
export const SMALL = 8;
const ORIGIN = 128;
/** Sums of squares below this may have lost digits to underflow. */
const TINY = 1e-270;

/**
 * The pencil S − λT on the scratch heap, with orthogonal maps that keep Q·S·Z and Q·T·Z fixed.
 *
 * S and T are interleaved, so that one SIMD operation serves both, along rows and along columns alike.
 * Each row goes on with a row of Qᵀ, if that is wanted. Both are scaled by powers of two to entries of about 1.
 * A `similar` pencil is an ordinary eigenproblem: T is taken as I, and callers mirror each map of rows on the columns.
 */
export class Pencil {
  kernels!: Kernels;
  heap!: Float64Array;
  /** The distance between rows. An odd number of pairs spreads a column over the whole cache. */
  readonly stride: number;
  /** The pairs of numbers in a row of S, T and Qᵀ. */
  readonly rowPairs: number;
  /** Free heap space, for a row and a column. */
  readonly work: number;
  /** What rounding may leave in the scaled S and T: ε times the Frobenius norm. */
  noiseS = NaN;
  noiseT = NaN;
  /** The true S and T are the scaled ones times these. */
  scaleS = NaN;
  scaleT = NaN;
  private readonly zPairs: number;
  readonly #z: number;

  constructor(
    readonly n: number,
    readonly similar: boolean,
    private readonly leftVectors: boolean,
  ) {
    this.zPairs = (n + 1) >> 1;
    this.rowPairs = n + (leftVectors ? this.zPairs : 0);
    this.stride = 2 * (this.rowPairs | 1);
    this.#z = ORIGIN + n * this.stride;
    this.work = this.#z + 2 * n * this.zPairs;
  }

  /** The offset of S(i, j). T(i, j) follows it. */
  at(i: number, j: number): number {
    return ORIGIN + i * this.stride + 2 * j;
  }

  s(i: number, j: number): number {
    return this.heap[this.at(i, j)];
  }

  t(i: number, j: number): number {
    return this.similar ? +(i === j) : this.heap[this.at(i, j) + 1];
  }

  /** Copies the matrices to the heap; a missing Z or Q is the identity. False if an entry is not finite. */
  load(s: Dense, t?: Dense, z?: Dense, q?: Dense): boolean {
    const { n } = this;
    this.kernels = reserve(this.work + this.stride + n);
    const heap = (this.heap = this.kernels.heap).fill(0, ORIGIN, this.work);
    this.scaleS = scaleOf(s);
    this.scaleT = t ? scaleOf(t) : 1;
    this.noiseS = this.#loadScaled(s, 0);
    this.noiseT = t ? this.#loadScaled(t, 1) : Number.EPSILON;
    for (let i = 0; i < n; i++) {
      const zRow = this.#z + 2 * i * this.zPairs;
      if (z) for (let j = 0; j < n; j++) heap[zRow + j] = z.data[i * n + j];
      else heap[zRow + i] = 1;
      if (q) for (let j = 0; j < n; j++) heap[this.at(i, n) + j] = q.data[j * n + i];
      else if (this.leftVectors) heap[this.at(i, n) + i] = 1;
    }
    return Number.isFinite(this.noiseS + this.noiseT);
  }

  store(s: Dense, t: Dense | undefined, z: Dense, q?: Dense): void {
    const { n, heap, scaleS, scaleT } = this;
    for (let i = 0; i < n; i++) {
      const row = this.at(i, 0);
      const zRow = this.#z + 2 * i * this.zPairs;
      for (let j = 0; j < n; j++) s.data[i * n + j] = heap[row + 2 * j] * scaleS;
      for (let j = 0; j < n; j++) z.data[i * n + j] = heap[zRow + j];
      if (t) for (let j = 0; j < n; j++) t.data[i * n + j] = heap[row + 2 * j + 1] * scaleT;
      if (q) for (let j = 0; j < n; j++) q.data[j * n + i] = heap[row + 2 * n + j];
    }
  }

  /** Prepares the rotation that sends the numbers at two offsets to (r, 0). False if it is the identity. */
  aimRotation(first: number, second: number): boolean {
    const { heap } = this;
    let x = heap[first];
    let y = heap[second];
    if (y === 0) return false;
    if (x * x + y * y < TINY) {
      const size = Math.abs(x) + Math.abs(y);
      x /= size;
      y /= size;
    }
    const r = Math.sqrt(x * x + y * y);
    heap[0] = x / r;
    heap[1] = y / r;
    return true;
  }

  /** Prepares the reflection that sends three numbers, `step` apart, to (r, 0, 0). False if there is no need. */
  aimReflection(first: number, step: number): boolean {
    const { heap } = this;
    let x = heap[first];
    let y = heap[first + step];
    let z = heap[first + 2 * step];
    if (y === 0 && z === 0) return false;
    if (x * x + y * y + z * z < TINY) {
      const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
      x /= size;
      y /= size;
      z /= size;
    }
    const norm = Math.sqrt(x * x + y * y + z * z);
    const r = x < 0 ? -norm : norm;
    heap[0] = (x + r) / r;
    heap[1] = y / (x + r);
    heap[2] = z / (x + r);
    return true;
  }

  /** Applies the prepared rotation to rows i and i + 1, which are zero before column `from`. */
  rotateRows(i: number, from: number): void {
    this.kernels.rotate(this.rowPairs - from, this.at(i, from), 2, this.stride);
  }

  /** Applies the prepared rotation to columns j and j + 1, which are zero below row `last`. */
  rotateColumns(j: number, last: number): void {
    const { kernels, zPairs } = this;
    kernels.rotate(last + 1, this.at(0, j), this.stride, 2);
    kernels.rotate(zPairs, this.#z + 2 * j * zPairs, 2, 2 * zPairs);
  }

  /** As `rotateRows`, for the prepared reflection and three rows. */
  reflectRows(i: number, from: number): void {
    this.kernels.reflect(this.rowPairs - from, this.at(i, from), 2, this.stride);
  }

  /** As `rotateColumns`, for the prepared reflection and three columns. */
  reflectColumns(j: number, last: number): void {
    const { kernels, zPairs } = this;
    kernels.reflect(last + 1, this.at(0, j), this.stride, 2);
    kernels.reflect(zPairs, this.#z + 2 * j * zPairs, 2, 2 * zPairs);
  }

  /** Zeroes the entry at `target`, in row i + 1, against the one above it. False if it was zero already. */
  clearByRows(target: number, i: number, from: number): boolean {
    if (!this.aimRotation(target - this.stride, target)) return false;
    this.rotateRows(i, from);
    this.heap[target] = 0;
    return true;
  }

  /** Zeroes the entry at `target`, in column j, against the one to its right. */
  clearByColumns(target: number, j: number, last: number): void {
    if (!this.aimRotation(target + 2, target)) return;
    this.heap[1] = -this.heap[1];
    this.rotateColumns(j, last);
    this.heap[target] = 0;
  }

  /** After a rotation of rows i and i + 1, rotates those columns to bring T back to its form. */
  restoreT(i: number, last: number): void {
    if (this.similar) this.rotateColumns(i, last);
    else this.clearByColumns(this.at(i + 1, i) + 1, i, last);
  }

  /** Negates row i, which is zero before column `from`. */
  negateRow(i: number, from: number): void {
    const { heap } = this;
    for (let at = this.at(i, from), end = this.at(i, this.rowPairs); at < end; at++) heap[at] = 0 - heap[at];
  }

  #loadScaled({ data }: Dense, lane: number): number {
    const { n, heap } = this;
    const factor = 1 / (lane === 0 ? this.scaleS : this.scaleT);
    let squares = 0;
    for (let i = 0; i < n; i++) {
      for (let j = 0, at = this.at(i, 0) + lane; j < n; j++, at += 2) {
        const entry = (heap[at] = data[i * n + j] * factor);
        squares += entry * entry;
      }
    }
    return Number.EPSILON * Math.sqrt(squares);
  }
}

/** A power of two near the largest entry. */
function scaleOf(a: Dense): number {
  const largest = maxAbs(a.data);
  let scale = 1;
  if (!(largest > 0 && largest < Infinity)) return scale;
  while (2 * scale <= largest) scale *= 2;
  while (scale > largest && scale > TINY) scale /= 2;
  return scale;
}
