// Symmetric tensors of order 0 to 3, with each entry stored once. Entry (a ≥ b ≥ c) follows all those with a smaller a,
// then a smaller b, then a smaller c; so the entries over the first m indices come first.

/** The number of distinct entries over `size` indices. */
export function packedSize(order: number, size: number): number {
  if (order < 2) return order === 0 ? 1 : size;
  return order === 2 ? (size * (size + 1)) / 2 : (size * (size + 1) * (size + 2)) / 6;
}

export function pairIndex(a: number, b: number): number {
  return a > b ? ((a * (a + 1)) >> 1) + b : ((b * (b + 1)) >> 1) + a;
}

export function tripleIndex(a: number, b: number, c: number): number {
  if (a >= b && a >= c) return (a * (a + 1) * (a + 2)) / 6 + pairIndex(b, c);
  return b >= c ? (b * (b + 1) * (b + 2)) / 6 + pairIndex(a, c) : (c * (c + 1) * (c + 2)) / 6 + pairIndex(a, b);
}

/** The place of an entry of any order, whose first `order` indices are given in any sequence. */
export function packedIndex(order: number, a: number, b: number, c: number): number {
  if (order < 2) return order === 0 ? 0 : a;
  return order === 2 ? pairIndex(a, b) : tripleIndex(a, b, c);
}

/** Visits the entries in their stored sequence, each with its indices from the smallest up, and its number of orderings. */
export function forEachEntry(
  order: number,
  size: number,
  visit: (indices: number[], orderings: number, place: number) => void,
): void {
  let place = 0;
  for (let a = 0; a < size; a++) {
    if (order === 1) visit([a], 1, place++);
    for (let b = 0; order > 1 && b <= a; b++) {
      if (order === 2) visit([b, a], a === b ? 1 : 2, place++);
      for (let c = 0; order > 2 && c <= b; c++) visit([c, b, a], orderingsOf(a, b, c), place++);
    }
  }
}

/** The number of distinct orderings of three indices that are given in rising or falling sequence. */
export function orderingsOf(a: number, b: number, c: number): number {
  return a === c ? 1 : a === b || b === c ? 3 : 6;
}

/** out[abc] += t[a, bc] + t[b, ac] + t[c, ab], where row a of t is a packed symmetric matrix. */
export function addThreeWays(out: Float64Array, at: number, t: Float64Array, size: number): void {
  const pairs = packedSize(2, size);
  for (let a = 0, aRow = 0; a < size; aRow += ++a) {
    for (let b = 0, bRow = 0; b <= a; bRow += ++b) {
      const first = a * pairs + bRow;
      const second = b * pairs + aRow;
      const third = aRow + b;
      for (let c = 0; c <= b; c++) out[at++] += t[first + c] + t[second + c] + t[c * pairs + third];
    }
  }
}

/** out[ab] += (x[a]·y[b] + x[b]·y[a]) / 2. */
export function addSymmetricProduct(out: Float64Array, at: number, x: Float64Array, y: Float64Array): void {
  for (let a = 0; a < x.length; at += ++a) {
    const xa = x[a] / 2;
    const ya = y[a] / 2;
    if (xa !== 0 || ya !== 0) for (let b = 0; b <= a; b++) out[at + b] += xa * y[b] + ya * x[b];
  }
}
