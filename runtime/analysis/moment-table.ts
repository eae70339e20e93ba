import { byName } from "../core/names.js";
import type { Moments, Values } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import type { exactlyFiltered } from "./filtered-moments.js";
import type { Filter } from "./filters.js";

export interface MomentRequest {
  /** Indices of variables. */
  readonly variables: readonly number[];
  readonly lags: number;
  readonly filter: Filter | undefined;
  /** Horizons of the conditional variance decomposition. */
  readonly horizons: readonly number[];
  /** How filtered theoretical moments are computed, if not exactly. */
  readonly integrate?: typeof exactlyFiltered;
}

/** Moments by position in a list of variables. NaN stands where one does not exist. */
export interface MomentTable {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly correlation: Dense;
  readonly autocorrelation: readonly Float64Array[];
  /** In percent, a column for each shock. */
  readonly shares?: Dense;
  /** The same for each horizon. */
  readonly conditionalShares?: ReadonlyMap<number, Dense>;
  readonly skewness?: Float64Array;
  readonly kurtosis?: Float64Array;
}

/** Turns covariances into correlations in place. They are NaN for a variable whose variance is not positive. */
export function toCorrelation(covariance: Dense, variance: Float64Array): Dense {
  const { rows: n, data } = covariance;
  const deviation = variance.map((value) => (value > 0 ? Math.sqrt(value) : NaN));
  for (let i = 0; i < n; i++) {
    data[i * n + i] = variance[i] > 0 ? 1 : NaN;
    for (let j = 0; j < i; j++) {
      data[i * n + j] = data[j * n + i] = Math.max(-1, Math.min(1, data[i * n + j] / (deviation[i] * deviation[j])));
    }
  }
  return covariance;
}

export function nameMoments<Variable extends string, Shock extends string>(
  { mean, variance, correlation, autocorrelation, shares, conditionalShares, skewness, kurtosis }: MomentTable,
  variables: readonly Variable[],
  shocks: readonly Shock[],
): Moments<Variable, Shock> {
  const vector = (values: Float64Array): Values<Variable> => byName(variables, (i) => values[i]);
  const matrix = <Name extends string>({ cols, data }: Dense, names: readonly Name[]): Record<Variable, Values<Name>> =>
    byName(variables, (i) => byName(names, (j) => data[i * cols + j]));
  return {
    mean: vector(mean),
    variance: vector(variance),
    correlation: matrix(correlation, variables),
    autocorrelation: byName(variables, (i) => autocorrelation[i]),
    ...(shares && { varianceDecomposition: matrix(shares, shocks) }),
    ...(conditionalShares && {
      conditionalVarianceDecomposition: Object.fromEntries(
        [...conditionalShares].map(([horizon, table]) => [horizon, matrix(table, shocks)]),
      ),
    }),
    ...(skewness && { skewness: vector(skewness) }),
    ...(kurtosis && { kurtosis: vector(kurtosis) }),
  };
}
