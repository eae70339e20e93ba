// What few files do to the values in force. Generated code imports it, so that no other app carries it.

import type { Calibration } from "../core/calibration.js";
import { SaddlepathError, isUnsolvable, locating } from "../core/errors.js";
import type { Position } from "../core/model.js";
import { short } from "../core/names.js";
import type { Observation } from "../core/observation.js";
import type { Levels } from "../core/point.js";
import type { ModelState } from "./state.js";

export { addNews, forgetNews, planRule, setUpSurprises } from "./plans.js";

/** A step this short that still fails has met a place with no steady state. */
const SHORTEST_STEP = 1e-6;

/** Moves parameters and shocks to new values in small steps, each from the last steady state. A missing end is the present value. */
export function homotopy(
  state: Calibration,
  entries: readonly (readonly [name: string, from: number | undefined, to: number | undefined])[],
  steps: number,
  at: Position,
): void {
  const holderOf = (name: string): Record<string, number> =>
    name in state.parameters ? state.parameters : state.values;
  const paths = entries.map(([name, from = holderOf(name)[name], to = from]) => ({ name, from, to }));
  const moveTo = (share: number): void => {
    for (const { name, from, to } of paths) holderOf(name)[name] = share === 1 ? to : from + share * (to - from);
    locating(at, () => state.moveToSteadyState({}));
  };
  moveTo(0);
  for (let [reached, step] = [0, 1 / steps]; reached < 1;) {
    const share = reached + step > 1 - SHORTEST_STEP / 2 ? 1 : reached + step;
    try {
      moveTo(share);
      [reached, step] = [share, Math.min(2 * step, 1 / steps)];
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      if ((step /= 2) >= SHORTEST_STEP) continue;
      const place = paths.map(({ name, from, to }) => `${name} = ${short(from + reached * (to - from))}`).join(", ");
      const message = `The homotopy comes ${short(100 * reached, 3)}% of its way, to ${place}, and no further.\n${error.message}`;
      throw new SaddlepathError(error.code, message, { at, evidence: error.evidence });
    }
  }
}

/** A write to `oo_.exo_simul` or `oo_.endo_simul`. Inside the horizon, a variable's value is only a first guess. */
export function editScenario(
  calibration: Calibration,
  name: string,
  period: number,
  value: number,
  at: Position,
): void {
  const state = calibration as ModelState;
  const { model, scenario } = state;
  if (!scenario) throw new SaddlepathError("invalid-value", "perfect_foresight_setup must come before this.", { at });
  const [shock, variable] = [model.shocks.indexOf(name), model.variables.indexOf(name)];
  if (period > scenario.periods) {
    const terminal = { y: scenario.terminal.y.slice(), x: scenario.terminal.x.slice() };
    if (shock >= 0 && value !== terminal.x[shock] && model.auxiliaries.some(({ kind }) => kind === "lead"))
      throw new SaddlepathError("unsupported", `saddlepath does not set ${name} after the last period.`, {
        at,
        hint: "Use endval.",
      });
    if (variable >= 0) terminal.y[variable] = value;
    state.scenario = { ...scenario, terminal };
  } else if (period < 1) state.scenario = { ...scenario, history: [...scenario.history, [name, period, value]] };
  else if (shock >= 0)
    state.scenario = {
      ...scenario,
      shockPaths: [...scenario.shockPaths, { shock, from: period, to: period, values: [value], multiplies: false, at }],
    };
}

/** Ends a model's `estimation.prepare`: hands over what the file has declared. */
export function observe(state: Calibration, observation: Observation): void {
  (state as { observation?: Observation }).observation = observation;
}

/** A model's defaults pass over an estimation and `osr`, so they are not the values at which the file solves it. */
export function keepCalibration(
  calibration: Calibration,
  estimated: readonly string[],
  at: Position,
  found = "estimates",
): void {
  const { model, overridden, warn } = calibration as ModelState;
  const places = estimated.map((name) => model.parameters.indexOf(name)).filter((place) => place >= 0);
  if (places.length > 0 && places.every((place) => overridden[place])) return;
  warn("not-estimated", `The file solves the model at its ${found}. These are its calibrated values.`, {
    at,
    hint: `Give the ${found} as parameters, or run the whole file.`,
  });
}

/** After `initval_file`: row `lags` of each series is period 1. They give the history, the shocks, the first guess and the end. */
export function takeSeries(
  calibration: Calibration,
  series: readonly (readonly [name: string, values: readonly number[]])[],
  [lags, leads]: readonly [number, number],
  keepsHistory: boolean,
  at: Position,
): void {
  const state = calibration as ModelState;
  const { model, p } = state;
  const scenario = state.scenario!;
  const [rows, needed] = [series[0][1].length, lags + scenario.periods + leads];
  if (rows < needed) {
    const message = `The simulation needs ${needed} rows of data, with its leads and lags, and there are ${rows}.`;
    throw new SaddlepathError("invalid-value", message, { at });
  }
  const history = series.flatMap(([name, values]) =>
    values.slice(0, needed).map((value, row) => [name, row - lags + 1, value] as const),
  );
  const gap = history.find(([, , value]) => !Number.isFinite(value));
  if (gap)
    throw new SaddlepathError("invalid-value", `The data have no value of ${gap[0]} for period ${gap[1]}.`, { at });
  const levelsIn = (row: number): Levels => {
    const [y, x] = [state.y.slice(), state.x.slice()];
    for (const [name, values] of series) {
      if (model.shocks.includes(name)) x[model.shocks.indexOf(name)] = values[row];
      else y[model.variables.indexOf(name)] = values[row];
    }
    model.static.fillAuxiliaries?.(y, x, p);
    return { y, x };
  };
  state.scenario = {
    ...scenario,
    initial: keepsHistory ? scenario.initial : levelsIn(0),
    history: keepsHistory ? [...scenario.history, ...history.filter(([, period]) => period > 0)] : history,
    terminal: levelsIn(needed - 1),
  };
}
