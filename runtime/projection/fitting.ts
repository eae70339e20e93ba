// From values at the nodes to policies. A variable that bends much less in logarithms is fitted in them.

import { dense, type Dense } from "../linalg/matrix.js";
import { upTo, type Basis, type Policy } from "./basis.js";
import type { NodeModel } from "./economy.js";

/** Sums that hold in levels, such as y = c + i, hold exactly only where all are fitted in levels. So logarithms must gain this factor. */
const LEAST_GAIN = 1.5;

/** The weights of some variables, from a row of their values for each node. */
export function weightsOf(
  { logarithms = [] }: NodeModel,
  basis: Basis,
  { rows, cols, data }: Dense,
  variables: readonly number[],
): Dense {
  const inLogs = variables.map((variable) => logarithms.includes(variable));
  return basis.fit(
    dense(
      rows,
      cols,
      logarithms.length > 0 ? data.map((value, k) => (inLogs[k % cols] ? Math.log(value) : value)) : data,
    ),
  );
}

/** The policies of some unknowns. `values` has a row of all unknowns for each node. */
export function policyOf(
  economy: NodeModel,
  basis: Basis,
  { rows, cols, data }: Dense,
  variables: readonly number[],
): Policy {
  const { unknowns, logarithms = [] } = economy;
  const [picked, count] = [dense(rows, variables.length), variables.length];
  const inLogs = upTo(count).filter((i) => logarithms.includes(variables[i]));
  variables.forEach((variable, i) => {
    const column = unknowns.indexOf(variable);
    for (let node = 0; node < rows; node++) picked.data[node * count + i] = data[node * cols + column];
  });
  const policy = basis.policy(weightsOf(economy, basis, picked, variables));
  if (inLogs.length === 0) return policy;
  return {
    evaluate(states, values, slopes) {
      policy.evaluate(states, values, slopes);
      for (const i of inLogs) {
        values[i] = Math.exp(values[i]);
        if (slopes) for (let k = i; k < slopes.length; k += count) slopes[k] *= values[i];
      }
    },
  };
}

/** The unknowns whose terms beyond the linear ones, relative to their level, are clearly smaller in logarithms. */
export function straighterInLogs({ unknowns, point }: NodeModel, { terms = [], fit }: Basis, values: Dense): number[] {
  const { cols, data } = values;
  const curved = upTo(terms.length).filter((t) => terms[t].reduce((a, b) => a + b, 0) > 1);
  const [inLevels, inLogs] = [fit(values), fit(dense(values.rows, cols, data.map(Math.log)))];
  const bend = (weights: Dense, i: number): number =>
    curved.reduce((sum, t) => sum + Math.abs(weights.data[t * cols + i]), 0);
  // A variance that rests at 0 is positive at every node too. So the constant term must be near the steady state.
  const isNearRest = (variable: number, i: number): boolean =>
    Math.abs(inLogs.data[i] - Math.log(point.y[variable])) < 1;
  return unknowns.filter(
    (variable, i) => isNearRest(variable, i) && LEAST_GAIN * bend(inLogs, i) < bend(inLevels, i) / point.y[variable],
  );
}
