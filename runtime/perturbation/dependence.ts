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

/** The large entries of the null vectors of a singular model, found by a step of inverse iteration. */
export function findDependence(indices: Indices, jacobian: Float64Array): Dependence {
  const { size } = indices;
  const irregular = (_: number, index: number): number => Math.sin((index + 1) ** 2);
  const matrix = characteristicMatrix(indices, jacobian, TRIAL_POINTS[0]);
  // The disturbance keeps every pivot off exact zero.
  matrix.data.forEach((value, k) => (matrix.data[k] += SINGULAR * irregular(value, k)));
  const lu = new Lu(size);
  if (!lu.factor(matrix)) return { equations: [], variables: [] };

  const start = (): Dense => dense(size, 1, new Float64Array(size).map(irregular));
  const [left, right] = [start(), start()];
  lu.solveTransposed(left);
  lu.solve(right);
  const large = ({ data }: Dense): number[] => {
    const least = 1e-6 * maxAbs(data);
    return [...data.keys()].filter((index) => Math.abs(data[index]) > least);
  };
  return { equations: large(left), variables: large(right) };
}
