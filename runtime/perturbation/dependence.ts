import type { Root } from "../core/errors.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { SHOCK, type Indices } from "./indices.js";

/** Equations of which one follows from the others, and the variables that this leaves free. */
export interface Dependence {
  readonly equations: readonly number[];
  readonly variables: readonly number[];
}

/** Arbitrary, and near the unit circle, where a long chain of lags does not spoil the condition number. */
const TRIAL_POINTS = [-0.98317, 1.01729];
const SINGULAR = 1e-13;

/** f₋ + λ·f₀ + λ²·f₊. */
function characteristicMatrix({ size, equation, part, subject }: Indices, jacobian: Float64Array, at: number): Dense {
  const matrix = dense(size, size);
  jacobian.forEach((value, k) => {
    if (part[k] !== SHOCK) matrix.data[equation[k] * size + subject[k]] += value * at ** part[k];
  });
  return matrix;
}

/** Whether the characteristic matrix of an equilibrated Jacobian is singular for every λ, which QZ may not reveal. */
export function isSingular(indices: Indices, jacobian: Float64Array): boolean {
  const lu = new Lu(indices.size);
  return TRIAL_POINTS.every(
    (at) => !lu.factor(characteristicMatrix(indices, jacobian, at)) || lu.reciprocalCondition() < SINGULAR,
  );
}

/** Vectors that a nearly singular matrix, and its transpose, take to nearly 0: a step of inverse iteration. */
function nullVectors(matrix: Dense): { left: Float64Array; right: Float64Array } {
  const irregular = (_: number, index: number): number => Math.sin((index + 1) ** 2);
  // The disturbance keeps every pivot off exact zero.
  matrix.data.forEach((value, k) => (matrix.data[k] += SINGULAR * irregular(value, k)));
  const lu = new Lu(matrix.rows);
  const [left, right] = [0, 1].map(() => new Float64Array(matrix.rows).map(irregular));
  if (!lu.factor(matrix)) return { left: left.fill(0), right: right.fill(0) };
  lu.solveTransposedVector(left);
  lu.solveVector(right);
  return { left, right };
}

function largeEntries(vector: Float64Array, share: number): number[] {
  const least = share * maxAbs(vector);
  return [...vector.keys()].filter((index) => Math.abs(vector[index]) > least);
}

export function findDependence(indices: Indices, jacobian: Float64Array): Dependence {
  const { left, right } = nullVectors(characteristicMatrix(indices, jacobian, TRIAL_POINTS[0]));
  return { equations: largeEntries(left, 1e-6), variables: largeEntries(right, 1e-6) };
}

/** The variables that move with a finite root, those that move most first. */
export function findLoadings(
  { size, equation, part, subject }: Indices,
  jacobian: Float64Array,
  { re, im }: Root,
): number[] {
  // The complex matrix A + iB, as the real one [A −B; B A].
  const width = im === 0 ? size : 2 * size;
  const matrix = dense(width, width);
  const powers = [
    [1, 0],
    [re, im],
    [re * re - im * im, 2 * re * im],
  ];
  jacobian.forEach((value, k) => {
    if (part[k] === SHOCK) return;
    const [a, b] = powers[part[k]];
    const at = equation[k] * width + subject[k];
    matrix.data[at] += value * a;
    if (im === 0) return;
    matrix.data[at + size] -= value * b;
    matrix.data[at + size * width] += value * b;
    matrix.data[at + size * width + size] += value * a;
  });
  const { right } = nullVectors(matrix);
  const moduli = new Float64Array(size).map((_, i) => Math.hypot(right[i], right[size + i] ?? 0));
  return largeEntries(moduli, 0.01).sort((a, b) => moduli[b] - moduli[a]);
}
