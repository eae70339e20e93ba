import { SaddlepathError } from "../core/errors.js";
import type { Dense } from "../linalg/matrix.js";
import { conditionalShares } from "./conditional-variance.js";
import { exactlyFiltered } from "./filtered-moments.js";
import type { LinearRule } from "./linear-rule.js";
import { toCorrelation, type MomentRequest, type MomentTable } from "./moment-table.js";
import { withoutResidues } from "./residues.js";
import { stationarySystem, type StationarySystem } from "./stationary-system.js";
import { unfilteredMoments } from "./unfiltered-moments.js";

/** A variance this small beside the square of the shock's largest impact is the square of rounding noise. */
const NOISE = 1e-27;
/** If the two routes to a variance differ by more than this share, the autocovariances are lost to cancellation too. */
const DISAGREEMENT = 1e-4;

/** Zeroes what only rounding contributes, so that a constant has no variance and no correlations. */
function removeNoise({ cols, data }: Dense, { b, d }: StationarySystem): void {
  const impact = new Float64Array(cols);
  for (const matrix of [b, d]) {
    matrix.data.forEach((value, k) => (impact[k % cols] = Math.max(impact[k % cols], value * value)));
  }
  for (let k = 0; k < data.length; k++) if (data[k] < NOISE * impact[k % cols]) data[k] = 0;
}

/**
 * The exact moments of a first-order rule whose shocks have the covariance `impulses`·`impulses`ᵀ. A variable that
 * loads on a unit root has none, unless the filter removes that root.
 */
export function theoreticalMoments(rule: LinearRule, impulses: Dense, request: MomentRequest): MomentTable {
  const { variables, lags, filter, horizons } = request;
  if (filter && !filter.spectral) {
    throw new SaddlepathError("unsupported", `The ${filter.title}, applies to simulated moments only.`, {
      hint: "Give periods.",
    });
  }
  const { spectral } = filter ?? {};
  const keepsTrends = spectral !== undefined && (spectral.pole !== undefined || spectral.band[0] > 0);
  let system = stationarySystem(rule, impulses, variables, keepsTrends);
  const cleaned = system.stationary.every(Boolean) ? rule : withoutResidues(rule, impulses);
  if (cleaned !== rule) system = stationarySystem(cleaned, impulses, variables, keepsTrends);
  const { covariance, autocovariance, contributions } = spectral
    ? (request.integrate ?? exactlyFiltered)(system, spectral, lags)
    : unfilteredMoments(system, lags);
  removeNoise(contributions, system);

  const variance = Float64Array.from(variables, (_, i) => {
    const parts = contributions.data.subarray(i * contributions.cols, (i + 1) * contributions.cols);
    const total = system.stationary[i] ? parts.reduce((sum, part) => sum + part, 0) : NaN;
    const reliable = Math.abs(covariance.data[i * covariance.cols + i] - total) < DISAGREEMENT * total;
    parts.forEach((part, j) => (parts[j] = 100 * (part / total)));
    autocovariance[i].forEach((value, lag, row) => (row[lag] = reliable ? value / total : NaN));
    return total;
  });
  return {
    mean: Float64Array.from(variables, (variable, i) => (system.stationary[i] ? rule.steadyState[variable] : NaN)),
    variance: variance.map((value, i) => value * rule.units[variables[i]] ** 2),
    correlation: toCorrelation(covariance, variance),
    autocorrelation: autocovariance,
    shares: contributions,
    ...(horizons.length > 0 && {
      conditionalShares: new Map(
        conditionalShares(rule, impulses, variables, horizons).map((table, i) => [horizons[i], table]),
      ),
    }),
  };
}
