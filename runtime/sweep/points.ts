// The points of a sweep. Each follows from its number alone, so any thread or machine can find it.

import { SaddlepathError } from "../core/errors.js";
import { normcdf } from "../core/functions.js";
import type { Quantity } from "../estimation/quantities.js";
import { Randomness } from "../sampling/randomness.js";

/** So many evenly spaced values, with both ends. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** A sweep has every combination of its axes' places. The last axis changes fastest. */
export interface Axis {
  readonly names: readonly string[];
  readonly count: number;
  /** It has one name then. */
  readonly isGrid?: boolean;
  /** Neither for draws from the priors. The values are row by row. */
  readonly range?: Range;
  readonly values?: Float64Array;
}

/** Of the larger end, so that 0.1 + 0.2 is 0.3. */
const DIGITS = 14;
/** Bounds that so many draws miss hold next to none of the prior. */
const MOST_TRIES = 100_000;

export const countOf = (axes: readonly Pick<Axis, "count">[]): number =>
  axes.reduce((product, { count }) => product * count, 1);

export function valueIn({ from, to, count }: Range, place: number): number {
  if (place === 0 || place === count - 1) return place === 0 ? from : to;
  const value = from + ((to - from) * place) / (count - 1);
  const decimals = DIGITS - Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  return decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) + 0 : value;
}

export function placesOf(axes: readonly Pick<Axis, "count">[], point: number): number[] {
  const places = axes.map(() => 0);
  for (let k = axes.length - 1, rest = point; k >= 0; k--)
    [places[k], rest] = [rest % axes[k].count, Math.floor(rest / axes[k].count)];
  return places;
}

/** Independent draws, each inside its bounds. */
export function priorDraws(quantities: readonly Quantity[], seed: number): (draw: number) => number[] {
  const [randomness, normal] = [new Randomness(seed, 0), new Float64Array(1)];
  const drawOf = ({ name, prior, lower, upper, entry }: Quantity): number => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      randomness.fill(normal);
      const value = prior!.quantile(normcdf(-Math.abs(normal[0])), normal[0] > 0);
      if (value >= lower && value <= upper) return value;
    }
    throw new SaddlepathError("invalid-value", `The bounds of ${name} hold next to none of its prior.`, {
      at: entry.at,
    });
  };
  return (draw) => {
    randomness.turnTo(draw);
    return quantities.map(drawOf);
  };
}
