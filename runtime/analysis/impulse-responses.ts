import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiply, multiplyInto } from "../linalg/multiply.js";
import { overflow, responsesOf, type LinearRule } from "./linear-rule.js";
import { newSeries, requireRoom } from "./series.js";

/** For each column of `impulses`, which is a vector of innovations, the deviations of the given variables. */
export function linearImpulseResponses(
  rule: LinearRule,
  impulses: Dense,
  variables: readonly number[],
  periods: number,
): Float64Array[][] {
  const count = impulses.cols;
  requireRoom(count * variables.length, periods, "periods");
  const responses = Array.from({ length: count }, () => newSeries(variables.length, periods));
  // The states come first, and each variable once.
  const followed = [...new Set([...rule.states, ...variables])];
  const rows = variables.map((variable) => followed.indexOf(variable));
  const [gy, gu] = responsesOf(rule, followed);
  const now = multiply(gu, impulses);
  const states = dense(rule.states.length, count);
  for (let t = 0; t < periods; t++) {
    if (t > 0) {
      states.data.set(now.data.subarray(0, states.data.length));
      multiplyInto(now, gy, states);
    }
    if (!(maxAbs(now.data) < Infinity)) throw overflow(`period ${t + 1} of an impulse response`);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < rows.length; i++) responses[j][i][t] = now.data[rows[i] * count + j];
    }
  }
  return responses;
}
