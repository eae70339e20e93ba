// Matrix algebra that allocates its results, for code off the hottest paths.

import { solveByDoubling } from "./doubling.js";
import { Lu } from "./lu.js";
import { copyOf, identity, type Dense } from "./matrix.js";
import { multiply } from "./multiply.js";

export const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

export function productOf(first: Dense, ...others: readonly Dense[]): Dense {
  return others.reduce((product, factor) => multiply(product, factor), first);
}

export function addTo({ data }: Dense, other: Dense, factor = 1): void {
  other.data.forEach((value, k) => (data[k] += factor * value));
}

export function inverseOf(a: Dense): Dense {
  const [lu, inverse] = [new Lu(a.rows), identity(a.rows)];
  if (a.rows === 0) return inverse;
  if (lu.factor(a)) lu.solve(inverse);
  else inverse.data.fill(NaN);
  return inverse;
}

/** The X with X = D + M·X·T. */
export function sumOfTerms(d: Dense, m: Dense, t: Dense): Dense {
  const x = copyOf(d);
  if (!solveByDoubling(x, m, t, Number.EPSILON ** 2)) x.data.fill(NaN);
  return x;
}
