import type { Model } from "../core/model.js";
import type { Levels } from "../core/point.js";
import { unknownCount } from "../core/variables.js";
import type { History } from "../state/scenario.js";

/**
 * The levels in period 0 that a `histval` block gives, auxiliary variables included. As in Dynare, whatever it leaves
 * out is 0, or has its `rest`. An auxiliary variable that holds an expectation has no history, and stays at its steady state.
 */
export function levelsFromHistory(
  model: Model,
  history: History,
  { y, x, p }: Readonly<Record<"y" | "x" | "p", Float64Array>>,
  rest?: Levels,
): Float64Array {
  const { variables, auxiliaries, shocks } = model;
  const size = y.length;
  const steady = Float64Array.from([...y, ...x]);
  const z = new Float64Array(3 * size + x.length);
  const [current, shockValues] = [z.subarray(size, 2 * size), z.subarray(3 * size)];
  const residuals = new Float64Array(size);
  // No chain of lags is longer than the list of auxiliary variables.
  for (let period = -auxiliaries.length; period <= 0; period++) {
    z.set(current);
    z.fill(0, size);
    if (rest) current.set(rest.y.subarray(0, unknownCount(model)));
    if (rest) shockValues.set(rest.x);
    for (const [name, date, value] of history) {
      if (date !== period) continue;
      if (shocks.includes(name)) shockValues[shocks.indexOf(name)] = value;
      else current[variables.indexOf(name)] = value;
    }
    // Each equation reads `auxiliary = definition`, so with the left side at 0 its residual is minus the definition.
    model.dynamic.residual(z, p, steady, residuals);
    auxiliaries.forEach(({ kind }, k) => {
      const index = variables.length + k;
      if (kind !== "multiplier")
        current[index] = kind === "lead" || kind === "expectation" ? y[index] : -residuals[index];
    });
  }
  return current.slice();
}
