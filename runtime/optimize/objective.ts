/** A function to maximize or to sample from, such as a log density. It is −Infinity where it has no value. */
export interface Objective {
  value(x: Float64Array): number;
  /** Fills `out`, and returns the value. */
  gradient(x: Float64Array, out: Float64Array): number;
}

/** Where the arguments may be. An end may be infinite. */
export interface Region {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  /** For each argument, a move that counts as large. */
  readonly scales: ArrayLike<number>;
}

/** A point with its value. */
export interface Candidate {
  readonly x: Float64Array;
  readonly value: number;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const clipped = (x: Float64Array, { lower, upper }: Region): Float64Array =>
  x.map((value, k) => Math.min(upper[k], Math.max(lower[k], value)));

/** What has crossed an end comes back by as much. */
export const reflected = (x: Float64Array, { lower, upper }: Region): Float64Array =>
  x.map((value, k) => (value < lower[k] ? 2 * lower[k] - value : value > upper[k] ? 2 * upper[k] - value : value));
