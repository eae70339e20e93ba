// What `stoch_simul` computes from a solved model, under the options in force.

import type { Dynamics, Solved } from "../analysis/base-solution.js";
import { chooseFilter } from "../analysis/filters.js";
import { levelsFromHistory } from "../analysis/history.js";
import { randomInnovations } from "../analysis/innovations.js";
import { nameMoments, type MomentRequest } from "../analysis/moment-table.js";
import { sampleMoments } from "../analysis/sample-moments.js";
import { requireRoom } from "../analysis/series.js";
import { impulsesAsInDynare } from "../analysis/shock-factor.js";
import { simulatePaths } from "../analysis/simulation.js";
import { SaddlepathError } from "../errors.js";
import { dense } from "../linalg/matrix.js";
import { byName, indexOfName } from "../names.js";
import type { Approximation } from "../perturbation/approximation.js";
import { logarithmsOf } from "../perturbation/loglinear.js";
import type { Moments, Paths, StochasticStep } from "../results.js";
import type { ModelState } from "./state.js";

/** A global solution has no order. */
type AnySolved = Solved & { readonly dynamics: Dynamics & Partial<Pick<Approximation, "order" | "higher">> };

export type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

/** The variables after the command. */
interface Selection {
  readonly names: readonly string[];
  readonly indices: readonly number[];
}

/** Checks the command before anything is solved. An empty list stands for all variables. */
export function select({ model, options: { periods, drop } }: ModelState, variables: readonly string[]): Selection {
  if (periods > 0 && drop >= periods) {
    const message = `Nothing is left of a simulation of ${periods} periods once the first ${drop} are dropped.`;
    throw new SaddlepathError("invalid-value", message, {
      hint: "Raise periods, or lower drop, which is 100 by default.",
    });
  }
  const names = variables.length > 0 ? [...new Set(variables)] : model.variables;
  return { names, indices: names.map((name) => indexOfName(model.variables, name, "variable")) };
}

export function describeSolved({ model, sigma }: ModelState, { parameters, steadyState }: Solved): StochasticStep {
  return {
    parameters: byName(model.parameters, (i) => parameters[i]),
    steadyState: byName(model.variables, (i) => steadyState[i]),
    shockCovariance: byName(model.shocks, (i) => byName(model.shocks, (j) => sigma[i * model.shocks.length + j])),
  };
}

/** Adds the simulation, the moments and the impulse responses one by one, so that a failure leaves the earlier ones. */
export function addOutcomes(
  step: Writable<StochasticStep>,
  state: ModelState,
  solved: AnySolved,
  chosen: Selection,
): void {
  const { model, options } = state;
  const isGlobal = solved.dynamics.order === undefined;
  const named = (series: readonly Float64Array[]): Paths => byName(model.variables, (i) => series[i]);
  const [paths, ...replications] =
    options.periods > 0 ? simulate(state, solved, options.periods, options.simulReplic) : [];
  if (paths) [step.simulation, step.shockPaths] = [named(paths), simulatedShocks(state, solved)];
  if (replications.length > 0) step.replications = replications.map(named);
  if (paths || (options.irf > 0 && (isGlobal || solved.dynamics.higher))) step.seed = options.seed;
  const found = options.moments && (paths || !isGlobal) && moments(state, solved, chosen, paths);
  if (found) step.moments = found;
  if (options.irf > 0) step.irfs = impulseResponses(state, solved, chosen);
}

/** Several series take their draws from one stream. */
export function simulate(
  state: ModelState,
  { dynamics, steadyState, impulses }: AnySolved,
  periods: number,
  count: number,
): Float64Array[][] {
  const { model, history, options, progress } = state;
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

/** Why a rule has no theoretical moments under these options, if it has none. */
function obstacleToMoments(
  { options }: ModelState,
  { dynamics }: AnySolved,
  { filter }: MomentRequest,
): string | undefined {
  if (!dynamics.higher) return undefined;
  if (dynamics.order === 3 && !options.pruning)
    return "At order 3 only the pruned system has theoretical moments. Add pruning, or give periods.";
  return options.pruning && filter
    ? "The exact moments of the pruned system cannot be filtered. Give periods."
    : undefined;
}

export function moments(
  state: ModelState,
  solved: AnySolved,
  chosen: Selection,
  paths?: Float64Array[],
): Moments | undefined {
  const { ar, filterGrid, drop, horizons, decomposition, pruning } = state.options;
  const isLinear = !paths && !(solved.dynamics.higher && pruning);
  const request = {
    variables: chosen.indices,
    lags: ar,
    filter: chooseFilter(state.options),
    filterGrid,
    horizons: isLinear ? horizons : [],
  };
  if (!isLinear && horizons.length > 0)
    state.warn("no-moments", "The conditional variance decomposition needs periods=0, and no pruning.");
  const obstacle = !paths && obstacleToMoments(state, solved, request);
  if (obstacle) return void state.warn("no-moments", obstacle);
  state.progress?.("Computing moments");
  const sample = paths && chosen.indices.map((index) => paths[index].subarray(drop));
  const table = sample ? sampleMoments(sample, request) : solved.dynamics.moments(solved.impulses, request, pruning);
  return nameMoments(decomposition ? table : { ...table, shares: undefined }, chosen.names, state.model.shocks);
}

/** Shocks of zero variance are left out. */
function impulseResponses(state: ModelState, solved: AnySolved, chosen: Selection): Record<string, Paths> {
  const { shocks } = state.model;
  const { irf, irfShocks, relativeIrf, replic, drop, seed, pruning } = state.options;
  const q = shocks.length;
  const active = shocks.flatMap((name, j) =>
    state.sigma[j * (q + 1)] > 0 && (irfShocks.length === 0 || irfShocks.includes(name)) ? [j] : [],
  );
  const columns = impulsesAsInDynare(state.sigma, solved.impulses).data;
  const impulses = dense(q, active.length);
  active.forEach((j, k) => {
    // Under `relative_irf` an impulse is scaled so that its own shock moves by a fixed amount.
    const scale = relativeIrf ? (solved.dynamics.order === 1 ? 100 : 0.01) / (columns[j * (q + 1)] || 1) : 1;
    for (let i = 0; i < q; i++) impulses.data[i * active.length + k] = scale * columns[i * q + j];
  });
  const innovations = randomInnovations(solved.impulses, seed);
  const request = {
    periods: irf,
    replications: replic,
    drop,
    initial: solved.steadyState,
    innovations,
    progress: state.progress,
  };
  const responses = solved.dynamics.responses(impulses, chosen.indices, request, pruning);
  return byName(
    active.map((j) => shocks[j]),
    (k) => byName(chosen.names, (i) => responses[k][i]),
  );
}

/** The shocks of the first simulated series: the same draws again, around the shocks' levels. */
function simulatedShocks({ model, options, x }: ModelState, { impulses }: AnySolved): Paths {
  const draws = dense(options.periods, x.length);
  randomInnovations(impulses, options.seed)(draws);
  return byName(model.shocks, (j) =>
    new Float64Array(options.periods).map((_, t) => x[j] + draws.data[t * x.length + j]),
  );
}
