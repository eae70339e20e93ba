/** A row-major matrix: entry (i, j) is data[i·cols + j]. */
export interface Dense {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** A matrix of zeros, or one that shares `data`. */
export function dense(rows: number, cols: number, data: Float64Array = new Float64Array(rows * cols)): Dense {
  return { rows, cols, data };
}

/** Sets all to 0. For a short array, a loop costs less than the call of `fill`. */
export function clear(values: Float64Array): Float64Array {
  if (values.length > 48) return values.fill(0);
  for (let i = 0; i < values.length; i++) values[i] = 0;
  return values;
}

export function identity(n: number): Dense {
  const result = dense(n, n);
  for (let i = 0; i < n; i++) result.data[i * n + i] = 1;
  return result;
}

export function copyOf(a: Dense): Dense {
  return dense(a.rows, a.cols, a.data.slice());
}

/** out ← Aᵀ. The two must not share data. */
export function transposeInto(out: Dense, a: Dense): void {
  copyInTransposed(out.data, 0, a);
}

export function transpose(a: Dense): Dense {
  const result = dense(a.cols, a.rows);
  transposeInto(result, a);
  return result;
}

/** The largest magnitude: 0 if there are no values, NaN if any is NaN. */
export function maxAbs(values: Float64Array, from = 0, end = values.length): number {
  let largest = 0;
  for (let i = from; i < end; i++) {
    const size = Math.abs(values[i]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return NaN;
    largest = size;
  }
  return largest;
}

/** Writes A's entries into `heap`, from offset `at`. */
export function copyIn(heap: Float64Array, at: number, { rows, cols, data }: Dense): void {
  const size = rows * cols;
  if (size > 16 && size === data.length) heap.set(data, at);
  else for (let i = 0; i < size; i++) heap[at + i] = data[i];
}

/** Writes the entries of Aᵀ into `heap`, from offset `at`. */
export function copyInTransposed(heap: Float64Array, at: number, { rows, cols, data }: Dense): void {
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) heap[at++] = data[i * cols + j];
}

/** Fills A from `heap`. A block copy needs a new view, which pays only for a large matrix. */
export function copyOut({ rows, cols, data }: Dense, heap: Float64Array, at: number): void {
  const size = rows * cols;
  if (size > 128) data.set(heap.subarray(at, at + size));
  else for (let i = 0; i < size; i++) data[i] = heap[at + i];
}
