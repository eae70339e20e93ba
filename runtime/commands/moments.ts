import { chooseFilter, onDynaresGrid } from "../analysis/file-filters.js";
import { nameMoments, type MomentRequest, type MomentTable } from "../analysis/moment-table.js";
import { sampleMoments, sampleVariances } from "../analysis/sample-moments.js";
import { short } from "../core/names.js";
import type { Moments } from "../core/results.js";
import { dense, maxAbs } from "../linalg/matrix.js";
import type { ModelState } from "../state/state.js";
import { simulateSeries, unlessExplosive, type AnySolved, type Chosen } from "./simulations.js";
import { stochSimulOptions, type StochSimulOptions } from "./stoch-simul-options.js";

/** Why a rule has no theoretical moments under these options, if it has none. */
function obstacleToMoments(
  options: StochSimulOptions,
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

export function reportedMoments(
  state: ModelState,
  solved: AnySolved,
  chosen: Chosen,
  paths?: Float64Array[],
): Moments | undefined {
  const { ar, filterGrid, horizons, decomposition, pruning } = stochSimulOptions(state);
  const isLinear = !paths && !(solved.dynamics.higher && pruning);
  const request = {
    variables: chosen.indices,
    lags: ar,
    filter: chooseFilter(stochSimulOptions(state)),
    integrate: onDynaresGrid(filterGrid),
    horizons: isLinear ? horizons : [],
  };
  if (!isLinear && horizons.length > 0)
    state.warn(
      "no-moments",
      solved.dynamics.order === undefined
        ? "A global solution has no conditional variance decomposition. Leave out --method to get it."
        : "The conditional variance decomposition needs periods=0, and no pruning.",
    );
  const obstacle = !paths && obstacleToMoments(stochSimulOptions(state), solved, request);
  if (obstacle) return void state.warn("no-moments", obstacle);
  state.progress?.("Computing moments");
  const table = paths
    ? ofSample(state, solved, chosen, request, paths)
    : solved.dynamics.moments(solved.impulses, request, pruning);
  if (!paths && request.filter)
    warnOfCoarseGrid(
      state,
      table,
      solved.dynamics.moments(solved.impulses, { ...request, integrate: undefined, horizons: [] }, pruning),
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
  chosen: Chosen,
  request: MomentRequest,
  paths: Float64Array[],
): MomentTable {
  const { drop, decomposition } = stochSimulOptions(state);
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
      () => simulateSeries(state, { ...solved, impulses }, paths[0].length, 1)[0],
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

/** The share by which a variance on Dynare's grid of frequencies may miss the exact one without a warning. */
const GRID_ERROR = 0.01;

function warnOfCoarseGrid(state: ModelState, onGrid: MomentTable, exact: MomentTable, { names }: Chosen): void {
  const errors = exact.variance.map((variance, i) => Math.abs(onGrid.variance[i] / variance - 1) || 0);
  const worst = errors.indexOf(maxAbs(errors));
  if (!(errors[worst] > GRID_ERROR)) return;
  const message =
    `As in Dynare, filtered moments are summed over ${stochSimulOptions(state).filterGrid} frequencies, and here that is ${short(100 * errors[worst], 2)}% off: ` +
    `the variance of ${names[worst]} is ${short(onGrid.variance[worst], 6)} on that grid, and exactly ${short(exact.variance[worst], 6)}.`;
  state.warn("coarse-grid", message, {
    hint: "Raise filtered_theoretical_moments_grid. moments() in the API is exact.",
  });
}
