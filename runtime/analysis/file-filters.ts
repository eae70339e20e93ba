// The filters as a file's commands choose and compute them. An app that uses only the API does not carry this.

import { exactlyFiltered, filteredMoments } from "./filtered-moments.js";
import { soleFilter, type Filter } from "./filters.js";
import type { FrequencyRule } from "./frequencies.js";

export interface FilterChoice {
  /** λ of the Hodrick–Prescott filter, and of its one-sided form; 0 for none. */
  readonly hpFilter: number;
  readonly oneSidedHpFilter: number;
  /** The shortest and the longest cycle to keep; empty for none. */
  readonly bandpass: readonly number[];
}

/** The variance of the one-sided trend before any data. */
const VAGUE = 1e5;

/** The HP trend's last value, given the data so far: a Kalman filter for Δ²τ = η, x = τ + ε, var η / var ε = 1/λ. */
function oneSided(lambda: number): Filter {
  function filter(x: Float64Array): Float64Array {
    // As in Meyer-Gohde's filter, which Dynare uses: the first two observations are extended backwards, and hardly trusted.
    let [trend, before] = [2 * x[0] - x[1], 3 * x[0] - 2 * x[1]];
    let [p11, p12, p22] = [VAGUE, 0, VAGUE];
    for (let t = 0; t < x.length; t++) {
      const surprise = (x[t] - trend) / (p11 + 1);
      const [now, last] = [trend + p11 * surprise, before + p12 * surprise];
      const [m11, m12, m22] = [p11 / (p11 + 1), p12 / (p11 + 1), p22 - (p12 * p12) / (p11 + 1)];
      x[t] -= now;
      [trend, before] = [2 * now - last, now];
      [p11, p12, p22] = [4 * m11 - 4 * m12 + m22 + 1 / lambda, 2 * m11 - m12, m11];
    }
    return x;
  }
  return { title: `one-sided HP filter, lambda = ${lambda}`, forSample: () => filter };
}

/** Dynare's rule: equally spaced frequencies. */
function evenGrid(count: number): FrequencyRule {
  return Array.from({ length: Math.floor(count / 2) }, (_, i) => {
    const k = i + 1;
    return [(2 * Math.PI * k) / count, (2 * k === count ? 1 : 2) / count];
  });
}

export function chooseFilter({ hpFilter, oneSidedHpFilter, bandpass }: FilterChoice): Filter | undefined {
  return soleFilter(hpFilter, bandpass, oneSidedHpFilter > 0 ? [oneSided(oneSidedHpFilter)] : []);
}

/** Filtered moments as Dynare sums them, over this many frequencies. */
export function onDynaresGrid(count: number): typeof exactlyFiltered {
  return (system, filter, lags) => {
    const onGrid = filteredMoments(system, lags, filter.gain, evenGrid(count));
    if (2 * lags <= count) return onGrid;
    // A grid of N frequencies cannot tell lag k from lag N − k, so it gets the exact autocorrelations.
    const { covariance, autocovariance } = exactlyFiltered(system, filter, lags);
    const ratio = (i: number): number =>
      onGrid.covariance.data[i * (covariance.cols + 1)] / covariance.data[i * (covariance.cols + 1)];
    return { ...onGrid, autocovariance: autocovariance.map((row, i) => row.map((value) => value * ratio(i))) };
  };
}
