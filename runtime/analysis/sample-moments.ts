import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyTransposedInto } from "../linalg/multiply.js";
import { toCorrelation, type MomentRequest, type MomentTable } from "./moment-table.js";
import { newSeries } from "./series.js";

const CHUNK = 512;

/** Summed as departures from the first value, so that a constant series has exactly that mean. */
function meanOf(x: Float64Array): number {
  let sum = 0;
  for (let t = 1; t < x.length; t++) sum += x[t] - x[0];
  return x[0] + sum / x.length;
}

function meanProduct(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < x.length; t++) sum += x[t] * y[t];
  return sum / x.length;
}

function meanPowers(x: Float64Array): [second: number, third: number, fourth: number] {
  let [second, third, fourth] = [0, 0, 0];
  for (let t = 0; t < x.length; t++) {
    const square = x[t] * x[t];
    second += square;
    third += square * x[t];
    fourth += square * square;
  }
  return [second / x.length, third / x.length, fourth / x.length];
}

/** With the divisor N − 1, for a series whose mean is small beside its spread. */
function standardDeviation(x: Float64Array): number {
  return Math.sqrt(((meanProduct(x, x) - meanOf(x) ** 2) * x.length) / (x.length - 1));
}

/**
 * Dynare's estimator. Every lag uses the same last N − lags periods; their mean product with the lagged window is
 * divided by the standard deviations of the two windows.
 */
function autocorrelate(centered: Float64Array, out: Float64Array): void {
  const lags = out.length;
  if (centered.length - lags < 2) return void out.fill(NaN);
  const recent = centered.subarray(lags);
  const deviation = standardDeviation(recent);
  for (let lag = 1; lag <= lags; lag++) {
    const earlier = centered.subarray(lags - lag, centered.length - lag);
    out[lag - 1] = meanProduct(recent, earlier) / (deviation * standardDeviation(earlier));
  }
}

function covarianceOf(centered: readonly Float64Array[], length: number): Dense {
  const covariance = dense(centered.length, centered.length);
  const chunk = dense(centered.length, CHUNK);
  for (let start = 0; start < length; start += CHUNK) {
    if (start + CHUNK > length) chunk.data.fill(0);
    centered.forEach((x, i) => chunk.data.set(x.subarray(start, start + CHUNK), i * CHUNK));
    multiplyTransposedInto(covariance, chunk, chunk, 1 / length, 1);
  }
  return covariance;
}

/** Each series less its mean, and then filtered. */
function cyclesOf(
  series: readonly Float64Array[],
  mean: Float64Array,
  filter: MomentRequest["filter"],
): Float64Array[] {
  const filtered = filter?.forSample(series[0]?.length ?? 0) ?? ((x: Float64Array): Float64Array => x);
  return series.map((x, i) => filtered(x.map((value) => value - mean[i])));
}

export function sampleVariances(series: readonly Float64Array[], filter: MomentRequest["filter"]): number[] {
  return cyclesOf(series, Float64Array.from(series, meanOf), filter).map((x) => meanProduct(x, x));
}

/** Moments of series of one length, divided by that length. The filter applies to all but the mean. */
export function sampleMoments(
  series: readonly Float64Array[],
  { lags, filter }: Pick<MomentRequest, "lags" | "filter">,
): MomentTable {
  const mean = Float64Array.from(series, meanOf);
  const centered = cyclesOf(series, mean, filter);
  const length = centered[0]?.length ?? 0;
  const powers = centered.map(meanPowers);
  const variance = Float64Array.from(powers, ([second]) => second);
  const autocorrelation = newSeries(series.length, lags, "lags");
  centered.forEach((x, i) => autocorrelate(x, autocorrelation[i]));
  return {
    mean,
    variance,
    correlation: toCorrelation(covarianceOf(centered, length), variance),
    autocorrelation,
    skewness: Float64Array.from(powers, ([second, third]) => third / second ** 1.5),
    kurtosis: Float64Array.from(powers, ([second, , fourth]) => fourth / second ** 2 - 3),
  };
}
