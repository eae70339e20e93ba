// A forecast on which some variables follow given paths. In each period, controlled shocks make that so, unforeseen.

import { pickRows, type LinearRule } from "../analysis/linear-rule.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { applyTo, multiplyInto } from "../linalg/multiply.js";
import { rowOf } from "../linalg/views.js";
import { forecastVariances, statesIn } from "./propagation.js";

/** The path of a variable from period 1 on, as deviations or NaN where it is free, and the shock that is given up for it. */
export interface Condition {
  readonly variable: number;
  readonly values: Float64Array;
  readonly shock: number;
}

/** Below this, the controlled shocks hardly tell the constrained variables apart. */
const LEAST_CONDITION = 1e-12;

/** One period's rule, with rows for the shocks after those of the variables. Its last column is a constant. */
function controlledRule({ g, states, units }: LinearRule, active: readonly Condition[], t: number): Dense | undefined {
  const n = states.length;
  const free = dense(g.rows + g.cols - n, g.cols + 1);
  for (let i = 0; i < free.rows; i++) {
    if (i < g.rows) rowOf(free, i).set(rowOf(g, i));
    else rowOf(free, i)[n + i - g.rows] = 1;
  }
  if (active.length === 0) return free;
  const byControls = dense(free.rows, active.length);
  byControls.data.forEach(
    (_, k) => (byControls.data[k] = rowOf(free, Math.floor(k / active.length))[n + active[k % active.length].shock]),
  );
  // The gap that the controls must close, and their effect on it, both in units that make the rows comparable.
  const [gap, effect] = [free, byControls].map((matrix) =>
    pickRows(
      matrix,
      active.map(({ variable }) => variable),
    ),
  );
  active.forEach(({ variable, values }, k) => {
    rowOf(gap, k)[g.cols] = -values[t];
    for (const row of [rowOf(gap, k), rowOf(effect, k)]) row.forEach((value, j) => (row[j] = value / units[variable]));
  });
  const lu = new Lu(active.length);
  const largest = maxAbs(
    byControls.data.subarray(0, g.rows * active.length).map((value, k) => value / units[Math.floor(k / active.length)]),
  );
  if (!lu.factor(effect) || lu.reciprocalCondition() * maxAbs(effect.data) < LEAST_CONDITION * largest)
    return undefined;
  lu.solve(gap);
  multiplyInto(free, byControls, gap, -1, 1);
  return free;
}

/** Means and variances of all variables and then of the shocks; or the first period whose conditions cannot be met. */
export function conditionalPaths(
  rule: LinearRule,
  before: Float64Array,
  impulses: Dense,
  conditions: readonly Condition[],
  periods: number,
): { mean: Dense; variances: Dense } | number {
  const rules: Dense[] = [];
  const activeAt = (t: number): Condition[] =>
    conditions.filter(({ values }) => t < values.length && !Number.isNaN(values[t]));
  for (let t = 0; t < periods; t++) {
    const own =
      t > 0 && activeAt(t - 1).length + activeAt(t).length === 0 ? rules[t - 1] : controlledRule(rule, activeAt(t), t);
    if (!own) return t + 1;
    rules.push(own);
  }
  const mean = dense(periods, rules[0].rows);
  const causes = new Float64Array(rules[0].cols).fill(1, -1);
  for (let t = 0; t < periods; t++) {
    causes.set(statesIn(rule, t === 0 ? before : rowOf(mean, t - 1)));
    applyTo(rowOf(mean, t), rules[t], causes);
  }
  return { mean, variances: forecastVariances((t) => rules[t], rule.states, impulses, periods) };
}
