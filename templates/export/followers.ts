import { INPUTS } from "./states.js";

/** Variables that nothing else reads. Each has its place in `point`, and an equation that writes its residual and slope. */
declare const FOLLOWERS: readonly {
  place: number;
  equation: (point: Float64Array, parameters: readonly number[], steady: readonly number[], out: Float64Array) => void;
}[];
declare const PARAMETERS: readonly number[];
/** The steady state of ALL, and then of the shocks. */
declare const STEADY: readonly number[];

const point = new Float64Array(3 * STEADY.length);
const found = new Float64Array(2);

/** Solves for each by Newton's method. One that its equation does not define is NaN. */
export function follow(inputs: Float64Array, levels: Float64Array): void {
  const n = levels.length;
  for (let i = 0; i < n; i++) [point[i], point[n + i]] = [STEADY[i], levels[i]];
  for (let j = 0; j < INPUTS.length; j++) point[INPUTS[j].column] = inputs[j];
  for (const { place, equation } of FOLLOWERS) {
    let [from, step, before] = [point[place - n], 0, Infinity];
    if (!Number.isFinite(from)) from = STEADY[place - n];
    for (let count = 0; count < 100; count++) {
      point[place] = from - step;
      equation(point, PARAMETERS, STEADY, found);
      if (Math.abs(found[0]) < before) [from, step, before] = [point[place], found[0] / found[1], Math.abs(found[0])];
      else step /= 2;
      if (!(Math.abs(step) > 1e-14 * Math.abs(from))) break;
    }
    levels[place - n] = point[place] = Math.abs(before / found[1]) <= 1e-7 * (1 + Math.abs(from)) ? from : NaN;
  }
}
