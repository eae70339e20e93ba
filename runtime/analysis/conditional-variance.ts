import { dense, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { responsesOf, type LinearRule } from "./linear-rule.js";

/**
 * For each of the rising horizons h: each shock's share, in percent, of the variance of the variables' forecast errors
 * h periods ahead. That variance is the sum of the first h squared impulse responses.
 */
export function conditionalShares(
  rule: LinearRule,
  impulses: Dense,
  variables: readonly number[],
  horizons: readonly number[],
): Dense[] {
  const [gy, gu] = responsesOf(rule, variables);
  const [transition, impact] = responsesOf(rule, rule.states);
  const { cols } = impulses;
  const squares = dense(variables.length, cols);
  let [response, states] = [multiply(gu, impulses), multiply(impact, impulses)];
  let period = 0;
  return horizons.map((horizon) => {
    for (; period < horizon; period++) {
      response.data.forEach((value, k) => (squares.data[k] += value * value));
      [response, states] = [multiply(gy, states), multiply(transition, states)];
    }
    const totals = variables.map((_, i) =>
      squares.data.subarray(i * cols, (i + 1) * cols).reduce((sum, part) => sum + part, 0),
    );
    // A response of rounding size, as that of a predetermined variable on impact, has no shares.
    const scales = variables.map((variable) => rule.units[variable] ** 2);
    const noise = 1e-26 * totals.reduce((most, total, i) => Math.max(most, total / scales[i]), 0);
    return dense(
      variables.length,
      cols,
      squares.data.map((part, k) => {
        const i = Math.floor(k / cols);
        return totals[i] > noise * scales[i] ? (100 * part) / totals[i] : NaN;
      }),
    );
  });
}
