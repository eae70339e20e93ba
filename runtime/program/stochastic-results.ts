// What `stoch_simul` computes from a solved model, under the options in force.

import { covarianceByName, type Dynamics, type Solved } from "../analysis/base-solution.js";
import { chooseFilter } from "../analysis/filters.js";
import { levelsFromHistory } from "../analysis/history.js";
import { randomInnovations } from "../analysis/innovations.js";
import { nameMoments, type MomentRequest, type MomentTable } from "../analysis/moment-table.js";
import { sampleMoments, sampleVariances } from "../analysis/sample-moments.js";
import { requireRoom } from "../analysis/series.js";
import { impulsesAsInDynare } from "../analysis/shock-factor.js";
import { simulatePaths } from "../analysis/simulation.js";
import { SaddlepathError, warnOfFailure } from "../errors.js";
import { dense, maxAbs } from "../linalg/matrix.js";
import { byName, indexOfName, short } from "../names.js";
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

/** An empty list stands for all variables. */
export function select({ model }: ModelState, variables: readonly string[]): Selection {
  const names = variables.length > 0 ? [...new Set(variables)] : model.variables;
  return { names, indices: names.map((name) => indexOfName(model.variables, name, "variable")) };
}

export function describeSolved({ model, sigma }: ModelState, { parameters, steadyState }: Solved): StochasticStep {
  return {
    parameters: byName(model.parameters, (i) => parameters[i]),
    steadyState: byName(model.variables, (i) => steadyState[i]),
    shockCovariance: covarianceByName(model.shocks, sigma),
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
  warnOfStillShocks(state);
  const found = options.moments && (paths ? hasSample(state) : !isGlobal) && moments(state, solved, chosen, paths);
  if (found) step.moments = found;
  if (options.irf > 0) step.irfs = impulseResponses(state, solved, chosen);
}

function hasSample({ options: { periods, drop }, warn }: ModelState): boolean {
  if (periods > drop) return true;
  const message = `Nothing is left of a simulation of ${periods} periods once the first ${drop} are dropped, so it has no moments.`;
  warn("no-moments", message, { hint: "Raise periods, or lower drop, which is 100 by default." });
  return false;
}

/** A shock with no variance has no responses, which is worth a word if none has any, or if it was asked for by name. */
function warnOfStillShocks({ model: { shocks }, sigma, options, warn }: ModelState): void {
  const still = shocks.filter((_, j) => sigma[j * (shocks.length + 1)] === 0);
  const isAll = still.length === shocks.length;
  const named = isAll ? still : still.filter((name) => options.irfShocks.includes(name));
  if (named.length === 0) return;
  const message = isAll
    ? "No shock has a variance, so there are no impulse responses, and every variance is 0."
    : `There is no impulse response to ${named.join(", ")}, whose variance is 0.`;
  warn("no-variance", message, { hint: `Give one in a shocks block, or with --set "stderr ${named[0]}=0.01".` });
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
  const { ar, filterGrid, horizons, decomposition, pruning } = state.options;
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
  const table = paths
    ? ofSample(state, solved, chosen, request, paths)
    : solved.dynamics.moments(solved.impulses, request, pruning);
  if (!paths && request.filter)
    warnOfCoarseGrid(
      state,
      table,
      solved.dynamics.moments(solved.impulses, { ...request, filterGrid: undefined, horizons: [] }, pruning),
      chosen,
    );
  return nameMoments(decomposition ? table : { ...table, shares: undefined }, chosen.names, state.model.shocks);
}

/** The estimator can pass 1 a little on any persistent series. */
const MOST_AUTOCORRELATION = 1.05;

/**
 * The moments of a simulation. As in Dynare, a shock's share is the variance under its own orthogonal draws alone over
 * the whole variance, so the shares of a short sample, or of a nonlinear solution, do not add up to 100.
 */
function ofSample(
  state: ModelState,
  solved: AnySolved,
  chosen: Selection,
  request: MomentRequest,
  paths: Float64Array[],
): MomentTable {
  const { drop, decomposition } = state.options;
  const sampleOf = (all: Float64Array[]): Float64Array[] => chosen.indices.map((index) => all[index].subarray(drop));
  const table = sampleMoments(sampleOf(paths), request);
  const trending = chosen.names.filter((_, i) => maxAbs(table.autocorrelation[i]) > MOST_AUTOCORRELATION);
  if (trending.length > 0) {
    const message = `Dynare's estimator gives ${trending.join(", ")} an autocorrelation above 1, as the sample drifts.`;
    state.warn("short-sample", message, { hint: "Raise periods and drop." });
  }
  const { rows: q, data: factor } = solved.impulses;
  if (!decomposition || q < 2 || solved.dynamics.order === undefined) return table;
  const shares = dense(chosen.indices.length, q);
  for (let j = 0; j < q; j++) {
    if (factor[j * (q + 1)] === 0) continue;
    const impulses = dense(
      q,
      q,
      factor.map((value, k) => (k % q === j ? value : 0)),
    );
    const alone = unlessExplosive(
      state,
      "There is no variance decomposition.",
      () => simulate(state, { ...solved, impulses }, paths[0].length, 1)[0],
    );
    if (!alone) return table;
    sampleVariances(sampleOf(alone), request.filter).forEach((part, i) => (shares.data[i * q + j] = part));
  }
  return {
    ...table,
    shares: dense(
      shares.rows,
      q,
      shares.data.map((part, k) => (100 * part) / table.variance[Math.floor(k / q)]),
    ),
  };
}

/** The result of simulations that are a by-product: nothing, and a warning, if one of them explodes. */
function unlessExplosive<Result>(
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

/** The share by which a variance on Dynare's grid of frequencies may miss the exact one without a warning. */
const GRID_ERROR = 0.01;

function warnOfCoarseGrid(
  { options, warn }: ModelState,
  onGrid: MomentTable,
  exact: MomentTable,
  { names }: Selection,
): void {
  const errors = exact.variance.map((variance, i) => Math.abs(onGrid.variance[i] / variance - 1) || 0);
  const worst = errors.indexOf(maxAbs(errors));
  if (!(errors[worst] > GRID_ERROR)) return;
  const message =
    `As in Dynare, filtered moments are summed over ${options.filterGrid} frequencies, and here that is ${short(100 * errors[worst], 2)}% off: ` +
    `the variance of ${names[worst]} is ${short(onGrid.variance[worst], 6)} on that grid, and exactly ${short(exact.variance[worst], 6)}.`;
  warn("coarse-grid", message, { hint: "Raise filtered_theoretical_moments_grid. moments() in the API is exact." });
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
  const { order, higher } = solved.dynamics;
  const respondTo = (some: readonly number[]): [shock: string, Paths][] => {
    const impulses = dense(q, some.length);
    some.forEach((j, k) => {
      // Under `relative_irf` an impulse is scaled so that its own shock moves by a fixed amount.
      const scale = relativeIrf ? (order !== undefined && !higher ? 100 : 0.01) / (columns[j * (q + 1)] || 1) : 1;
      for (let i = 0; i < q; i++) impulses.data[i * some.length + k] = scale * columns[i * q + j];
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
    return some.map((j, k) => [shocks[j], byName(chosen.names, (i) => responses[k][i])]);
  };
  try {
    return Object.fromEntries(respondTo(active));
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.code !== "explosive-path") throw error;
    // Each shock meets the same draws alone. A mean over the runs that happen to survive would be biased, so none is given.
    const alone = active.map((j) => unlessExplosive({ warn: () => {} }, "", () => respondTo([j])));
    const lost = active.filter((_, k) => !alone[k]).map((j) => shocks[j]);
    warnOfFailure(state.warn, error, `There is no impulse response to ${lost.join(", ")}.`);
    return Object.fromEntries(alone.flatMap((entries) => entries ?? []));
  }
}

/** The shocks of the first simulated series: the same draws again, around the shocks' levels. */
function simulatedShocks({ model, options, x }: ModelState, { impulses }: AnySolved): Paths {
  const draws = dense(options.periods, x.length);
  randomInnovations(impulses, options.seed)(draws);
  return byName(model.shocks, (j) =>
    new Float64Array(options.periods).map((_, t) => x[j] + draws.data[t * x.length + j]),
  );
}
