import { estimateInverseNorm, imageNorm } from "./inverse-norm.js";
import { type Kernels, reserve } from "./kernels.js";
import { type Dense, clear, copyIn, copyOut, dense, maxAbs } from "./matrix.js";
import { solveLower, solveUpper } from "./triangular.js";

const PANEL = 16;
/** An irregular vector's image is about as large as ‖A⁻¹‖, and all but never smaller by this factor. */
const FAR_ABOVE = 1e-5;

/** PA = LU with partial pivoting, for n×n matrices. The solves are meaningless unless `factor` returned true. */
export class Lu {
  readonly #factors: Dense;
  /** Step j exchanged rows j and pivots[j]. */
  private readonly pivots: Int32Array;
  private readonly work: Float64Array;
  #norm = NaN;

  constructor(readonly n: number) {
    this.#factors = dense(n, n);
    this.pivots = new Int32Array(n);
    this.work = new Float64Array(n);
  }

  /** Factors a copy of A. False if an entry is not finite, or a pivot is zero or not finite. */
  factor(a: Dense): boolean {
    const { n } = this;
    const norm = this.#oneNorm(a.data);
    this.#norm = NaN;
    if (!Number.isFinite(norm)) return false;
    const kernels = reserve(n * n);
    copyIn(kernels.heap, 0, a);
    for (let start = 0; start < n;) {
      const end = n - start <= 2 * PANEL ? n : start + PANEL;
      if (!this.#factorPanel(kernels, start, end)) return false;
      if (end < n) {
        const right = start * n + end;
        kernels.substitute(end - start, n - end, start * n + start, n, 1, right, n, 1);
        kernels.addProduct(n - end, n - end, end - start, -1, end * n + start, n, 1, right, n, end * n + end, n);
      }
      start = end;
    }
    copyOut(this.#factors, kernels.heap, 0);
    this.#norm = norm;
    return true;
  }

  /** B ← A⁻¹B */
  solve(b: Dense): void {
    const { n, pivots } = this;
    const { cols } = b;
    const at = n * n;
    if (cols === 0) return;
    const kernels = this.#load(b);
    for (let j = 0; j < n; j++) if (pivots[j] !== j) kernels.swap(cols, at + j * cols, at + pivots[j] * cols);
    solveLower(kernels, n, cols, 0, n, 1, at, cols, 1);
    solveUpper(kernels, n, cols, 0, n, 1, at, cols, 0);
    copyOut(b, kernels.heap, at);
  }

  /** B ← A⁻ᵀB */
  solveTransposed(b: Dense): void {
    const { n, pivots } = this;
    const { cols } = b;
    const at = n * n;
    const kernels = this.#load(b);
    solveLower(kernels, n, cols, 0, 1, n, at, cols, 0);
    solveUpper(kernels, n, cols, 0, 1, n, at, cols, 1);
    for (let j = n - 1; j >= 0; j--) if (pivots[j] !== j) kernels.swap(cols, at + j * cols, at + pivots[j] * cols);
    copyOut(b, kernels.heap, at);
  }

  /** b ← A⁻¹b. Works in place, since copying the factors to the heap would cost as much as the solve. */
  solveVector(b: Float64Array): void {
    const { n, pivots } = this;
    const lu = this.#factors.data;
    for (let i = 0; i < n; i++) {
      let sum = b[pivots[i]];
      b[pivots[i]] = b[i];
      for (let j = 0; j < i; j++) sum -= lu[i * n + j] * b[j];
      b[i] = sum;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = b[i];
      for (let j = i + 1; j < n; j++) sum -= lu[i * n + j] * b[j];
      b[i] = sum / lu[i * n + i];
    }
  }

  /** b ← A⁻ᵀb */
  solveTransposedVector(b: Float64Array): void {
    const { n, pivots } = this;
    const lu = this.#factors.data;
    for (let i = 0; i < n; i++) {
      const x = (b[i] /= lu[i * n + i]);
      if (x !== 0) for (let j = i + 1; j < n; j++) b[j] -= lu[i * n + j] * x;
    }
    for (let i = n - 1; i >= 0; i--) {
      const x = b[i];
      if (x !== 0) for (let j = 0; j < i; j++) b[j] -= lu[i * n + j] * x;
      b[i] = b[pivots[i]];
      b[pivots[i]] = x;
    }
  }

  /** An estimate from above of 1/(‖A‖₁‖A⁻¹‖₁), rarely off by a factor of 3. It is 0 if `factor` failed. */
  reciprocalCondition(): number {
    if (this.n === 0) return 1;
    if (Number.isNaN(this.#norm)) return 0;
    return 1 / (this.#norm * estimateInverseNorm(this, this.work)) || 0;
  }

  /** Whether `reciprocalCondition()` is at least this. One solve mostly shows that it is far above. */
  isConditioned(least: number): boolean {
    const { n, work } = this;
    for (let i = 0; i < n; i++) work[i] = Math.imul(i * i + 7, 0x9e3779b1) * 2 ** -32;
    return least * this.#norm * imageNorm(this, work) < FAR_ABOVE || this.reciprocalCondition() >= least;
  }

  #oneNorm(a: Float64Array): number {
    const { n } = this;
    const sums = clear(this.work);
    for (let k = 0; k < n * n;) for (let j = 0; j < n; j++) sums[j] += Math.abs(a[k++]);
    return maxAbs(sums);
  }

  #factorPanel(kernels: Kernels, start: number, end: number): boolean {
    const { n } = this;
    const { heap } = kernels;
    for (let j = start; j < end; j++) {
      const corner = j * n + j;
      let best = j;
      let largest = Math.abs(heap[corner]);
      let last = j;
      for (let i = j + 1; i < n; i++) {
        const size = Math.abs(heap[i * n + j]);
        if (size === 0) continue;
        last = i;
        if (size > largest) {
          largest = size;
          best = i;
        }
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      this.pivots[j] = best;
      if (best !== j) kernels.swap(n, j * n, best * n);
      if (last === j) continue;
      const pivot = heap[corner];
      for (let i = j + 1; i <= last; i++) heap[i * n + j] /= pivot;
      kernels.addRankOne(last - j, end - j - 1, -1, corner + n, n, corner + 1, corner + n + 1, n);
    }
    return true;
  }

  /** Puts the factors on the heap, and B after them. */
  #load(b: Dense): Kernels {
    const { n } = this;
    const kernels = reserve(n * (n + b.cols));
    copyIn(kernels.heap, 0, this.#factors);
    copyIn(kernels.heap, n * n, b);
    return kernels;
  }
}
