import { normpdf } from "../core/functions.js";

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let t = 0; t < values.length; t++) sum += values[t];
  return sum / values.length;
}

export function varianceOf(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let t = 0; t < values.length; t++) sum += (values[t] - mean) ** 2;
  return sum / (values.length - 1);
}

export function quantileOf(sorted: Float64Array, share: number): number {
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place % 1) * (above - below);
}

/** The shortest interval that holds this share of the values. */
export function shortestInterval(sorted: Float64Array, coverage: number): [lower: number, upper: number] {
  const span = Math.max(0, Math.ceil(coverage * sorted.length) - 1);
  let best = 0;
  for (let k = 1; k + span < sorted.length; k++)
    if (sorted[k + span] - sorted[k] < sorted[best + span] - sorted[best]) best = k;
  return [sorted[best], sorted[best + span]];
}

/** So many quantiles stand in for all the values in a picture of their density. */
const PICTURED = 1000;
/** A kernel adds nothing visible so many widths away. */
const REACH = 4;

/** A kernel estimate at some points, with Silverman's bandwidth. What it would put beyond an end is folded back. */
export function densityOf(
  sorted: Float64Array,
  independent: number,
  points: Float64Array,
  ends: readonly number[],
): Float64Array {
  const quantiles = Array.from({ length: PICTURED }, (_, k) => quantileOf(sorted, (k + 0.5) / PICTURED));
  const spread = Math.min(
    Math.sqrt(varianceOf(quantiles)),
    (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)) / 1.34,
  );
  const width = 0.9 * spread * Math.min(independent || 1, sorted.length) ** -0.2;
  const at = (x: number): number => {
    let sum = 0;
    for (const value of quantiles) if (Math.abs(x - value) < REACH * width) sum += normpdf((x - value) / width);
    return sum / PICTURED / width;
  };
  return points.map((x) => ends.filter(Number.isFinite).reduce((sum, end) => sum + at(2 * end - x), at(x)));
}
