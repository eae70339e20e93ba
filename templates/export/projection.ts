import { follow } from "./followers.js";
import { policy } from "./polynomial.js";
import { AXES, CENTRE, FITTED_IN_LOGS, INPUTS, PLACED_IN_LOGS } from "./states.js";

const shares = new Float64Array(CENTRE.length);

/** The state is what the inputs will be before the next innovations. */
export function stateAfter(levels: Float64Array, state: Float64Array = new Float64Array(INPUTS.length)): Float64Array {
  for (let j = 0; j < INPUTS.length; j++) {
    const { constant, lags, inLogs } = INPUTS[j];
    state[j] = constant;
    for (const lag of lags) state[j] += lag[1] * (inLogs ? Math.log(levels[lag[0]]) : levels[lag[0]]);
  }
  return state;
}

/** Moves the state on, and writes the levels of ALL. Gives the distance from the domain's middle, which is 1 at its edge. */
export function advance(state: Float64Array, innovations: Float64Array, levels: Float64Array): number {
  let distance = 0;
  for (let j = 0; j < INPUTS.length; j++) {
    const { loadings, inLogs } = INPUTS[j];
    for (const loading of loadings) state[j] += loading[1] * innovations[loading[0]];
    if (inLogs) state[j] = Math.exp(state[j]);
  }
  for (let m = 0; m < shares.length; m++) {
    shares[m] = 0.5;
    for (let j = 0; j < shares.length; j++)
      shares[m] += (AXES[m][j] * ((PLACED_IN_LOGS[j] ? Math.log(state[j]) : state[j]) - CENTRE[j])) / 2;
    distance = Math.max(distance, Math.abs(2 * shares[m] - 1));
  }
  policy(shares, levels);
  for (const place of FITTED_IN_LOGS) levels[place] = Math.exp(levels[place]);
  for (let j = 0; j < shares.length; j++) {
    const place = INPUTS[j].column - levels.length;
    if (place >= 0 && place < levels.length) levels[place] = state[j];
  }
  follow(state, levels);
  stateAfter(levels, state);
  return distance;
}
