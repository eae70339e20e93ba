import { ALL, shocks } from "./model.js";

/** The places in ALL of the variables whose lags the rule reads. */
declare const LAGS: readonly number[];
/** Under pruning the state is kept in parts, one for each order, so that products stop at the rule's order. */
declare const PARTS: number;
/** The rule for ALL's deviations. A term multiplies the inputs in `of`: the lags' deviations, then the shocks. */
declare const TERMS: readonly { of: readonly number[]; order: number; coefficients: readonly number[] }[];

const inputs = new Float64Array(LAGS.length + shocks.length);
const deviations = new Float64Array(PARTS * ALL.length);

export function stateAfter(levels: Float64Array): Float64Array {
  const state = new Float64Array(PARTS * LAGS.length);
  LAGS.forEach((variable, i) => (state[i] = levels[variable] - ALL[variable][1]));
  return state;
}

function addTerm(part: number, coefficients: readonly number[], product: number): void {
  for (let i = 0; i < ALL.length; i++) deviations[part * ALL.length + i] += coefficients[i] * product;
}

/** Moves the state on, and writes the levels of ALL. Gives the distance from the domain's middle: 0, as there is none. */
export function advance(state: Float64Array, innovations: Float64Array, levels: Float64Array): number {
  const n = LAGS.length;
  for (let i = 0; i < inputs.length; i++) inputs[i] = i < n ? state[i] : innovations[i - n];
  deviations.fill(0);
  for (const { of, order, coefficients } of TERMS) {
    let product = 1;
    for (const input of of) product *= inputs[input];
    addTerm(Math.min(order, PARTS) - 1, coefficients, product);
    if (order === 1 && of[0] < n) {
      for (let part = 1; part < PARTS; part++) addTerm(part, coefficients, state[part * n + of[0]]);
    } else if (PARTS === 3 && order === 2 && of.length === 2) {
      for (let k = 0; k < 2; k++) if (of[k] < n) addTerm(2, coefficients, state[n + of[k]] * inputs[of[1 - k]]);
    }
  }
  for (let i = 0; i < ALL.length; i++) levels[i] = ALL[i][1];
  for (let part = 0; part < PARTS; part++) {
    for (let i = 0; i < ALL.length; i++) levels[i] += deviations[part * ALL.length + i];
    for (let i = 0; i < n; i++) state[part * n + i] = deviations[part * ALL.length + LAGS[i]];
  }
  return 0;
}
