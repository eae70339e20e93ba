import { reserve } from "./kernels.js";
import { type Dense, copyIn, copyInTransposed, copyOut, dense } from "./matrix.js";

/** Up to this many multiplications, a plain loop costs less than the copies that a kernel needs. */
const TINY = 64;

/**
 * C ← αAB + βC. C may be A or B, and is not read if β is 0.
 * Zeros in A are skipped where they are many, so put the sparse factor first, and don't count on 0·NaN being NaN.
 */
export function multiplyInto(c: Dense, a: Dense, b: Dense, alpha = 1, beta = 0): void {
  product(c, a, b, false, alpha, beta);
}

/** C ← αABᵀ + βC, on the terms of `multiplyInto`. */
export function multiplyTransposedInto(c: Dense, a: Dense, b: Dense, alpha = 1, beta = 0): void {
  product(c, a, b, true, alpha, beta);
}

export function multiply(a: Dense, b: Dense): Dense {
  const c = dense(a.rows, b.cols);
  multiplyInto(c, a, b);
  return c;
}

function product(c: Dense, a: Dense, b: Dense, transposed: boolean, alpha: number, beta: number): void {
  const { rows: m, cols: n, data } = c;
  const k = a.cols;
  if (a.rows !== m || b.rows !== (transposed ? n : k) || b.cols !== (transposed ? k : n)) {
    throw new RangeError(`Factors of ${a.rows}×${k} and ${b.rows}×${b.cols} do not give a ${m}×${n} product.`);
  }
  const bAt = m * n;
  const aAt = bAt + k * n;
  const kernels = reserve(aAt + m * k);
  const { heap } = kernels;
  if (bAt * k <= TINY) {
    const down = transposed ? 1 : n;
    const across = transposed ? k : 1;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let p = 0; p < k; p++) sum += a.data[i * k + p] * b.data[p * down + j * across];
        heap[i * n + j] = alpha * sum + (beta === 0 ? 0 : beta * data[i * n + j]);
      }
    }
    return copyOut(c, heap, 0);
  }
  copyIn(heap, aAt, a);
  if (transposed) copyInTransposed(heap, bAt, b);
  else copyIn(heap, bAt, b);
  const direct = Math.abs(alpha) === 1 && (beta === 0 || beta === 1);
  if (direct && beta === 1) copyIn(heap, 0, c);
  else heap.fill(0, 0, bAt);
  kernels.addProduct(m, n, k, direct && alpha < 0 ? -1 : 1, aAt, k, 1, bAt, n, 0, n);
  if (direct) copyOut(c, heap, 0);
  else for (let i = 0; i < bAt; i++) data[i] = alpha * heap[i] + (beta === 0 ? 0 : beta * data[i]);
}

/** out = A·x, where x may be shorter than a row of A. */
export function applyTo(out: Float64Array, { cols, data }: Dense, x: Float64Array, length = x.length): Float64Array {
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let j = 0, k = i * cols; j < length; j++, k++) sum += data[k] * x[j];
    out[i] = sum;
  }
  return out;
}

/** out += sign·diag(A·Bᵀ). */
export function addRowProducts(out: Float64Array, a: Dense, b: Dense, sign: number): void {
  for (let i = 0, k = 0; i < a.rows; i++) for (let j = 0; j < a.cols; j++, k++) out[i] += sign * a.data[k] * b.data[k];
}
