import type { Dense } from "./matrix.js";

/** A matrix over part of a buffer. */
export function viewOf(buffer: Float64Array, rows: number, cols: number, start = 0): Dense {
  return { rows, cols, data: buffer.subarray(start, start + rows * cols) };
}

export function rowOf({ cols, data }: Dense, row: number): Float64Array {
  return data.subarray(row * cols, (row + 1) * cols);
}

export function copyRow(out: Float64Array, to: number, source: Float64Array, from: number, count: number): void {
  for (let j = 0; j < count; j++) out[to + j] = source[from + j];
}

/** Fills `out` with the listed rows of a, each cut to the width of `out`. */
export function takeRows(out: Dense, a: Dense, rows: readonly number[]): Dense {
  rows.forEach((row, i) => copyRow(out.data, i * out.cols, a.data, row * a.cols, out.cols));
  return out;
}

/** out[at…] += factor · x. */
export function addScaled(out: Float64Array, at: number, factor: number, x: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < x.length; i++) out[at + i] += factor * x[i];
}

/** out[to…] += weight · source[from…], over `count` entries. */
export function addRow(
  out: Float64Array,
  to: number,
  weight: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  for (let j = 0; j < count; j++) out[to + j] += weight * source[from + j];
}

/** The rows as lists, from column `first` to just before `end`. */
export function listRows({ rows, cols, data }: Dense, first = 0, end = cols): number[][] {
  return Array.from({ length: rows }, (_, i) => [...data.subarray(i * cols + first, i * cols + end)]);
}
