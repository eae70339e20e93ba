import { dense } from "../linalg/matrix.js";
import { multiplyInto, multiplyTransposedInto } from "../linalg/multiply.js";
import type { Spectral } from "./filters.js";
import { fittedRule, type FrequencyRule } from "./frequencies.js";
import { Resolvent, addComplexMultiple, addSquaredModuli, toComplex } from "./resolvent.js";
import { newSeries } from "./series.js";
import type { SecondMoments, StationarySystem } from "./stationary-system.js";

/**
 * Second moments after a filter whose gain is even, and 0 at frequency 0. The spectrum H·Hᴴ, where
 * H = D + z·C·(I − z·T)⁻¹·B and z = exp(−iω), is weighted by the squared gain and integrated by `rule`.
 */
export function filteredMoments(
  { t, b, c, d }: StationarySystem,
  lags: number,
  gain: (omega: number) => number,
  rule: FrequencyRule,
): SecondMoments {
  const covariance = dense(c.rows, c.rows);
  const autocovariance = newSeries(c.rows, lags, "lags");
  const contributions = dense(d.rows, d.cols);
  const resolvent = new Resolvent(t, b.cols);
  const [complexB, complexD] = [toComplex(b), toComplex(d)];
  const h = dense(complexD.rows, complexD.cols);
  const cosines = new Float64Array(lags);
  for (const [omega, share] of rule) {
    const weight = share * gain(omega) ** 2;
    if (weight === 0) continue;
    // H/z has the same spectrum as H, and takes one pass less.
    resolvent.solve(Math.cos(omega), -Math.sin(omega), complexB);
    multiplyInto(h, c, resolvent.z);
    addComplexMultiple(h, Math.cos(omega), Math.sin(omega), complexD);

    multiplyTransposedInto(covariance, h, h, weight, 1);
    addSquaredModuli(contributions, weight, h);
    for (let lag = 0; lag < lags; lag++) cosines[lag] = weight * Math.cos((lag + 1) * omega);
    for (let i = 0; i < h.rows; i++) {
      let power = 0;
      for (let j = i * h.cols; j < (i + 1) * h.cols; j++) power += h.data[j] * h.data[j];
      for (let lag = 0; lag < lags; lag++) autocovariance[i][lag] += power * cosines[lag];
    }
  }
  return { covariance, autocovariance, contributions };
}

export function exactlyFiltered(system: StationarySystem, filter: Spectral, lags: number): SecondMoments {
  return filteredMoments(system, lags, filter.gain, fittedRule(filter, system.re, system.im, lags));
}
