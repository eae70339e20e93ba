import type { Dynamics, Solved } from "../analysis/base-solution.js";
import { levelsFromHistory } from "../analysis/history.js";
import { randomInnovations } from "../analysis/innovations.js";
import { requireRoom } from "../analysis/series.js";
import { simulatePaths } from "../analysis/simulation.js";
import { SaddlepathError, warnOfFailure } from "../core/errors.js";
import { byName, indexOfName } from "../core/names.js";
import type { Paths } from "../core/results.js";
import { unknownsOf } from "../core/variables.js";
import { dense } from "../linalg/matrix.js";
import type { Approximation } from "../perturbation/approximation.js";
import { logarithmsOf } from "../perturbation/loglinear.js";
import type { ModelState } from "../state/state.js";
import { stochSimulOptions } from "./stoch-simul-options.js";

/** A global solution has no order. */
export type AnySolved = Solved & { readonly dynamics: Dynamics & Partial<Pick<Approximation, "order" | "higher">> };

/** The variables after the command. */
export interface Chosen {
  readonly names: readonly string[];
  readonly indices: readonly number[];
}

/** An empty list stands for all variables. */
export function selectVariables({ model }: ModelState, variables: readonly string[]): Chosen {
  const names = variables.length > 0 ? [...new Set(variables)] : model.variables;
  return { names, indices: names.map((name) => indexOfName(unknownsOf(model), name, "variable")) };
}

/** Several series take their draws from one stream. */
export function simulateSeries(
  state: ModelState,
  { dynamics, steadyState, impulses }: AnySolved,
  periods: number,
  count: number,
): Float64Array[][] {
  const { model, history, progress } = state;
  const options = stochSimulOptions(state);
  const levels = history && levelsFromHistory(model, history, state.findSteadyState());
  // Only the states need a logarithm.
  const states = levels?.map((level, i) => (model.timing.backward.includes(i) ? level : 1));
  const initial = states && options.loglinear ? logarithmsOf(model, states, "histval") : (states ?? steadyState);
  const innovations = randomInnovations(impulses, options.seed);
  requireRoom(count * model.variables.length, periods, "periods");
  return Array.from({ length: count }, () =>
    simulatePaths(dynamics.motion(initial, options.pruning), {
      drop: 0,
      periods,
      innovations,
      progress,
    }),
  );
}

/** The shocks of the first simulated series: the same draws again, around the shocks' levels. */
export function simulatedShocks(state: ModelState, { impulses }: AnySolved): Paths {
  const { model, x } = state;
  const options = stochSimulOptions(state);
  const draws = dense(options.periods, x.length);
  randomInnovations(impulses, options.seed)(draws);
  return byName(model.shocks, (j) =>
    new Float64Array(options.periods).map((_, t) => x[j] + draws.data[t * x.length + j]),
  );
}

/** The result of simulations that are a by-product: nothing, and a warning, if one of them explodes. */
export function unlessExplosive<Result>(
  { warn }: Pick<ModelState, "warn">,
  consequence: string,
  compute: () => Result,
): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.code !== "explosive-path") throw error;
    return void warnOfFailure(warn, error, consequence);
  }
}
