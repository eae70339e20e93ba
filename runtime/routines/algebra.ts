import { lowerFactor } from "../linalg/cholesky.js";
import { Lu } from "../linalg/lu.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { Qr, solveUpperInto } from "../linalg/qr.js";
import { Schur } from "../linalg/schur.js";
import { listRows } from "../linalg/views.js";

type List = readonly number[];

/** MATLAB's `array(index) = value`, which counts from 1. */
export function setElement(array: Float64Array, index: number, value: number): void {
  array[index - 1] = value;
}

function fromColumns(rows: number, list: List): Dense {
  const cols = list.length / rows;
  return dense(
    rows,
    cols,
    new Float64Array(list.length).map((_, k) => list[(k % cols) * rows + Math.floor(k / cols)]),
  );
}

const toColumns = ({ cols, data }: Dense, rows: number): number[] =>
  Array.from({ length: rows * cols }, (_, k) => data[(k % rows) * cols + Math.floor(k / rows)]);

/** A\B, by least squares if A has more rows than columns. NaN if A is singular. */
export function solveLinear(rows: number, a: List, b: List): number[] {
  const [n, count] = [a.length / rows, b.length / rows];
  const x = fromColumns(rows, b);
  if (rows === n) {
    const lu = new Lu(n);
    if (!lu.factor(fromColumns(rows, a))) return b.map(() => NaN);
    lu.solve(x);
    return toColumns(x, n);
  }
  const both = fromColumns(rows, [...a, ...b]);
  new Qr(rows, n + count).triangularize(both, n);
  const top = dense(
    n,
    count,
    new Float64Array(n * count).map((_, k) => both.data[Math.floor(k / count) * both.cols + n + (k % count)]),
  );
  solveUpperInto(both, n, top);
  return toColumns(top, n);
}

/** The determinant of an n × n matrix, as a list of one number. */
export function determinant(n: number, list: List): number[] {
  const rows = listRows(fromColumns(n, list));
  let product = 1;
  for (let k = 0; k < n && product !== 0; k++) {
    const pivot = rows.reduce((best, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? i : best), k);
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    product *= pivot === k ? rows[k][k] : -rows[k][k];
    for (let i = k + 1; i < n; i++)
      rows[i] = rows[i].map((value, j, row) => value - (row[k] / rows[k][k]) * rows[k][j]);
  }
  return [product];
}

/** The upper factor; NaN if the matrix has none. */
export function choleskyFactor(n: number, list: List): number[] {
  const lower = lowerFactor(dense(n, n, Float64Array.from(list)));
  return lower?.data.every((value, k) => k % (n + 1) > 0 || value > 0) ? [...lower.data] : list.map(() => NaN);
}

/** From the highest power down. Gives the real parts of the roots, by falling modulus, and then their imaginary parts. */
export function polynomialRoots([leading, ...rest]: List): number[] {
  const n = rest.length;
  const companion = dense(
    n,
    n,
    new Float64Array(n * n).map((_, k) => (k < n ? -rest[k] / leading : Number(k % (n + 1) === n))),
  );
  if (!companion.data.every(Number.isFinite)) return [...rest, ...rest].fill(NaN);
  const schur = new Schur(n);
  if (!schur.decompose(companion)) return [...rest, ...rest].fill(NaN);
  const roots = Array.from(schur.re, (re, k) => ({ re, im: schur.im[k] }));
  roots.sort((a, b) => Math.hypot(b.re, b.im) - Math.hypot(a.re, a.im) || a.re - b.re || b.im - a.im);
  return [
    ...roots.map(({ re, im }) => (im === 0 ? polished([leading, ...rest], re) : re)),
    ...roots.map(({ im }) => im),
  ];
}

/** The companion matrix is not balanced, so a Newton step wins back the last digits. */
function polished(coefficients: List, root: number): number {
  const valueAt = (x: number): number => coefficients.reduce((sum, coefficient) => sum * x + coefficient, 0);
  const slope = coefficients
    .slice(0, -1)
    .reduce((sum, coefficient, k) => sum * root + coefficient * (coefficients.length - 1 - k), 0);
  const next = root - valueAt(root) / slope;
  return Math.abs(valueAt(next)) < Math.abs(valueAt(root)) ? next : root;
}

/** The values in rising order if `direction` is 1, or falling if it is −1, and then their places from 1. NaN counts as largest. */
export function sortedWithPlaces(values: List, direction: number): number[] {
  const rank = (a: number, b: number): number =>
    Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || (a < b ? -1 : a > b ? 1 : 0);
  const places = [...values.keys()].sort((i, j) => direction * rank(values[i], values[j]));
  return [...places.map((place) => values[place]), ...places.map((place) => place + 1)];
}
