import { policy } from "./polynomial.js";
import { STATES } from "./states.js";

const shares = new Float64Array(STATES.length);

/** The state is what the coordinates will be before the next innovations. */
export function stateAfter(levels: Float64Array, state: Float64Array = new Float64Array(STATES.length)): Float64Array {
  for (let j = 0; j < STATES.length; j++) {
    const { constant, lags, inLogs } = STATES[j];
    state[j] = constant;
    for (const lag of lags) state[j] += lag[1] * (inLogs ? Math.log(levels[lag[0]]) : levels[lag[0]]);
  }
  return state;
}

/** Moves the state on, and writes the levels of ALL. True where the solution is meant to hold. */
export function advance(state: Float64Array, innovations: Float64Array, levels: Float64Array): boolean {
  let isInside = true;
  for (let j = 0; j < STATES.length; j++) {
    const { loadings, inLogs, low, high } = STATES[j];
    for (const loading of loadings) state[j] += loading[1] * innovations[loading[0]];
    if (inLogs) state[j] = Math.exp(state[j]);
    shares[j] = (state[j] - low) / (high - low);
    isInside &&= shares[j] >= 0 && shares[j] <= 1;
  }
  policy(shares, levels);
  for (let j = 0; j < STATES.length; j++) {
    const { variable } = STATES[j];
    if (variable !== undefined) levels[variable] = state[j];
  }
  stateAfter(levels, state);
  return isInside;
}
