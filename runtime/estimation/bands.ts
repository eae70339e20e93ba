// The distribution over the posterior of any result that is made of numbers.

import { meanOf, quantileOf, shortestInterval, varianceOf } from "../sampling/statistics.js";

export interface Bands<Result> {
  readonly mean: Result;
  readonly standardDeviation: Result;
  readonly median: Result;
  /** The ends of the shortest interval with the probability asked for. */
  readonly lower: Result;
  readonly upper: Result;
}

/** The numbers held at once: about 100 MB. A larger result is computed again for each part of it. */
const MOST_HELD = 12e6;

function numbersOf(result: unknown, numbers: number[] = []): number[] {
  if (typeof result === "number") numbers.push(result);
  else if (result instanceof Float64Array) for (let t = 0; t < result.length; t++) numbers.push(result[t]);
  else for (const part of Object.values(result ?? {})) numbersOf(part, numbers);
  return numbers;
}

function shapedLike<Result>(pattern: Result, numbers: Float64Array): Result {
  let at = 0;
  const fill = (part: unknown): unknown => {
    if (typeof part === "number") return numbers[at++];
    if (part instanceof Float64Array) return numbers.slice(at, (at += part.length));
    return part && Object.fromEntries(Object.entries(part).map(([name, own]) => [name, fill(own)]));
  };
  return fill(pattern) as Result;
}

/** Entry by entry, over results of one shape. */
export function combined<Result>(results: readonly Result[], combine: (values: number[]) => number): Result {
  const lists = results.map((result) => numbersOf(result));
  return shapedLike(
    results[0],
    Float64Array.from(lists[0], (_, k) => combine(lists.map((list) => list[k]))),
  );
}

export function meanOver<Result>(count: number, resultAt: (draw: number) => Result): Result {
  const first = resultAt(0);
  const sums = Float64Array.from(numbersOf(first));
  for (let draw = 1; draw < count; draw++) numbersOf(resultAt(draw)).forEach((value, k) => (sums[k] += value));
  return shapedLike(
    first,
    sums.map((sum) => sum / count),
  );
}

export function bandsOver<Result>(count: number, coverage: number, resultAt: (draw: number) => Result): Bands<Result> {
  const pattern = resultAt(0);
  const { length: size } = numbersOf(pattern);
  const found = Array.from({ length: 5 }, () => new Float64Array(size));
  const width = Math.min(size, Math.ceil(MOST_HELD / count));
  const held = new Float64Array(width * count);
  for (let first = 0; first < size; first += width) {
    const end = Math.min(size, first + width);
    for (let draw = 0; draw < count; draw++) {
      const numbers = numbersOf(resultAt(draw));
      for (let k = first; k < end; k++) held[(k - first) * count + draw] = numbers[k];
    }
    for (let k = first; k < end; k++) {
      const sorted = held.subarray((k - first) * count, (k - first + 1) * count).sort();
      const mean = meanOf(sorted);
      const figures = [
        mean,
        Math.sqrt(varianceOf(sorted)),
        quantileOf(sorted, 0.5),
        ...shortestInterval(sorted, coverage),
      ];
      figures.forEach((figure, m) => (found[m][k] = Number.isNaN(mean) ? NaN : figure));
    }
  }
  const [mean, standardDeviation, median, lower, upper] = found.map((numbers) => shapedLike(pattern, numbers));
  return { mean, standardDeviation, median, lower, upper };
}
