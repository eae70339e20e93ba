// With today's inputs at t·v, and tomorrow's shocks at s·ε, the point of the dynamic model is a series in t and s.
// The expected residual must vanish in each of t², s², t³ and t·s². The term for skewness, in s³, is not checked.

import type { LinearRule } from "../../analysis/linear-rule.js";
import { dense, type Dense } from "../../linalg/matrix.js";
import { applyTo, multiply } from "../../linalg/multiply.js";
import { smallVector } from "../../linalg/slab.js";
import { orderingsOf, pairIndex, tripleIndex } from "../../linalg/symmetric.js";
import { addScaled } from "../../linalg/views.js";
import type { RuleCheck } from "../check.js";
import type { CurvedEquation } from "./curvature.js";
import type { HigherTerms } from "./terms.js";

type Vector = Float64Array;

/** The model's own derivatives above the first. */
export interface Curvature {
  readonly equations: readonly CurvedEquation[];
  readonly values: readonly Vector[];
}

/** A sum of forms in the model's derivatives, for each equation, with the size of its terms. */
class CurvatureSum {
  readonly sums: Vector;
  readonly sizes: Vector;

  constructor(
    private readonly curvature: Curvature,
    equations: number,
  ) {
    [this.sums, this.sizes] = [smallVector(equations), smallVector(equations)];
  }

  /** Adds weight · E f″(a, b) or E f‴(a, b, c), given the expected product of the factors at any columns. */
  add(order: number, weight: number, product: (i: number, j: number, k: number) => number): this {
    const values = this.curvature.values[order - 2];
    for (const { row, columns, entries, starts } of this.curvature.equations) {
      const [own, start] = [entries[order - 2], starts[order - 2]];
      for (let place = 0; place < own.length; place++) {
        const { a, b, c, orderings } = own[place];
        const term = weight * orderings * values[start + place] * product(columns[a], columns[b], columns[c]);
        this.sums[row] += term;
        this.sizes[row] += Math.abs(term);
      }
    }
    return this;
  }
}

function vectorOf(length: number, entry: (place: number) => number): Vector {
  const out = smallVector(length);
  for (let k = 0; k < length; k++) out[k] = entry(k);
  return out;
}

/** The packed form of the symmetric product of a and b, which may be shorter than the inputs. */
function pairs(a: Vector, b: Vector): Vector {
  const out = smallVector((a.length * (a.length + 1)) / 2);
  for (let i = 0, k = 0; i < a.length; i++)
    for (let j = 0; j <= i; j++) out[k++] = i === j ? a[i] * b[i] : a[i] * b[j] + a[j] * b[i];
  return out;
}

function cube(a: Vector): Vector {
  const out = smallVector((a.length * (a.length + 1) * (a.length + 2)) / 6);
  for (let i = 0, place = 0; i < a.length; i++)
    for (let j = 0; j <= i; j++) for (let k = 0; k <= j; k++) out[place++] = orderingsOf(i, j, k) * a[i] * a[j] * a[k];
  return out;
}

/** Throws unless the higher terms satisfy the equations. `check` must have passed the same first-order rule. */
export function requireHigherTerms(
  check: RuleCheck,
  curvature: Curvature,
  { g, states }: LinearRule,
  { second, secondRisk, third, riskSlope }: HigherTerms,
  sigma: Dense | undefined,
): void {
  const [n, nb, { direction, move }] = [g.rows, states.length, check];
  const q = g.cols - nb;
  const times = (terms: Dense, x: Vector): Vector => applyTo(smallVector(n), terms, x);
  const statesOf = (y: Vector): Vector => vectorOf(nb, (j) => y[states[j]]);
  const combined = (...parts: [weight: number, Vector][]): Vector => {
    const out = smallVector(n);
    for (const part of parts) addScaled(out, 0, part[0], part[1]);
    return out;
  };
  /** One coefficient of the series, from that of today's variables and what else it adds to tomorrow's. */
  const coefficient = (today: Vector, ...ahead: [number, Vector][]): Vector => {
    const z = smallVector(move.length);
    z.set(today, n);
    z.set(combined([1, times(g, statesOf(today))], ...ahead), 2 * n);
    return z;
  };
  const sum = (): CurvatureSum => new CurvatureSum(curvature, n);
  const mixed = (a: Vector, b: Vector) => (i: number, j: number) => (a[i] * b[j] + a[j] * b[i]) / 2;

  const first = statesOf(move.subarray(n, 2 * n));
  const squareToday = combined([1 / 2, times(second, pairs(direction, direction))]);
  const square = coefficient(squareToday, [1 / 2, times(second, pairs(first, first))]);
  check.requireBalance(2, square, sum().add(2, 1 / 2, mixed(move, move)));
  if (third) {
    const ahead = times(second, pairs(first, statesOf(squareToday)));
    const cubic = coefficient(
      combined([1 / 6, times(third, cube(direction))]),
      [1, ahead],
      [1 / 6, times(third, cube(first))],
    );
    const forms = sum()
      .add(2, 1, mixed(move, square))
      .add(3, 1 / 6, (i, j, k) => move[i] * move[j] * move[k]);
    check.requireBalance(3, cubic, forms);
  }
  if (!sigma) return;

  /** For each variable, a row over the shocks; and the expected product of two such rows, by columns of the point. */
  const byShock = (entry: (row: number, shock: number) => number): Dense =>
    dense(
      n,
      q,
      vectorOf(n * q, (k) => entry(Math.floor(k / q), nb + (k % q))),
    );
  const impact = byShock((row, shock) => g.data[row * g.cols + shock]);
  const spread = multiply(impact, sigma).data;
  const covariance =
    ({ data }: Dense) =>
    (i: number, j: number) => {
      let total = 0;
      if (Math.min(i, j) >= 2 * n && Math.max(i, j) < 3 * n)
        for (let k = 0; k < q; k++) total += spread[(i - 2 * n) * q + k] * data[(j - 2 * n) * q + k];
      return total;
    };
  const overShocks = (terms: Dense, placeOf: (a: number, b: number) => number): Vector => {
    const out = smallVector(n);
    for (let k = 0; k < q * q; k++) {
      const [weight, place] = [sigma.data[k], placeOf(nb + Math.floor(k / q), nb + (k % q))];
      for (let i = 0; i < n && weight !== 0; i++) out[i] += weight * terms.data[i * terms.cols + place];
    }
    return out;
  };
  const variance = covariance(impact);
  const riskToday = combined([1 / 2, secondRisk]);
  const risk = coefficient(riskToday, [1, riskToday], [1 / 2, overShocks(second, pairIndex)]);
  check.requireBalance(2, risk, sum().add(2, 1 / 2, variance));
  if (!third || !riskSlope) return;

  const slope = coefficient(
    combined([1 / 2, times(riskSlope, direction)]),
    [1 / 2, times(riskSlope, first)],
    [1, times(second, pairs(first, statesOf(riskToday)))],
    ...Array.from(first, (weight, state): [number, Vector] => [
      weight / 2,
      overShocks(third, (a, b) => tripleIndex(state, a, b)),
    ]),
  );
  const cross = covariance(
    byShock((row, shock) => {
      let total = 0;
      for (let state = 0; state < nb; state++)
        total += first[state] * second.data[row * second.cols + pairIndex(state, shock)];
      return total;
    }),
  );
  const forms = sum()
    .add(2, 1, mixed(move, risk))
    .add(2, 1 / 2, (i, j) => cross(i, j) + cross(j, i))
    .add(3, 1 / 6, (i, j, k) => move[i] * variance(j, k) + move[j] * variance(i, k) + move[k] * variance(i, j));
  check.requireBalance(3, slope, forms);
}
