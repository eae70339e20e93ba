// What a first-order rule does over many periods. Rows are periods, and columns all the variables, as deviations.

import { pickRows, type LinearRule } from "../analysis/linear-rule.js";
import { dense, transpose, type Dense } from "../linalg/matrix.js";
import { addRowProducts, applyTo, multiply } from "../linalg/multiply.js";
import { rowOf } from "../linalg/views.js";

export const statesIn = ({ states }: LinearRule, deviations: Float64Array): Float64Array =>
  Float64Array.from(states, (variable) => deviations[variable]);

/** From the deviations before the first period, under a row of shocks for each period. */
export function propagate(rule: LinearRule, before: Float64Array, shocks: Dense): Dense {
  const { g, states } = rule;
  const path = dense(shocks.rows, g.rows);
  const causes = new Float64Array(g.cols);
  for (let t = 0, last = before; t < shocks.rows; last = rowOf(path, t++)) {
    for (let j = 0; j < states.length; j++) causes[j] = last[states[j]];
    causes.set(rowOf(shocks, t), states.length);
    applyTo(rowOf(path, t), g, causes);
  }
  return path;
}

/** Each row carried one period on, with no shock. */
export function carriedOn({ g, states }: LinearRule, rows: Dense): Dense {
  const picked = dense(rows.rows, states.length);
  for (let k = 0; k < picked.data.length; k++)
    picked.data[k] = rows.data[Math.floor(k / states.length) * rows.cols + states[k % states.length]];
  return multiply(picked, transpose(pickRows(g, [...Array(g.rows).keys()], 0, states.length)));
}

/**
 * The variances that shocks to come give the variables, under the rule of each period. `impulses` are the columns of a
 * square root of the shocks' covariance.
 */
export function forecastVariances(
  gAt: (t: number) => Dense,
  states: readonly number[],
  impulses: Dense,
  periods: number,
): Dense {
  const n = states.length;
  const { rows, cols } = gAt(0);
  const variances = dense(periods, rows);
  const causes = dense(cols, cols);
  const sigma = multiply(impulses, transpose(impulses));
  for (let i = 0; i < sigma.rows; i++) causes.data.set(rowOf(sigma, i), (n + i) * cols + n);
  for (let t = 0; t < periods; t++) {
    const g = gAt(t);
    const spread = multiply(g, causes);
    addRowProducts(rowOf(variances, t), spread, g, 1);
    const next = multiply(pickRows(spread, states), transpose(pickRows(g, states)));
    for (let i = 0; i < n; i++) causes.data.set(rowOf(next, i), i * cols);
  }
  return variances;
}

export const columnOf = ({ rows, cols, data }: Dense, column: number): Float64Array =>
  new Float64Array(rows).map((_, t) => data[t * cols + column]);
