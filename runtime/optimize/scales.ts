import type { Objective, Region } from "./objective.js";

/** A scale that is off by less than this factor only costs a few steps. */
export const SCALE_LATITUDE = 100;
/** What a normal density loses over one standard deviation. */
const CLEAR_FALL = 0.5;
const MOST_WIDENINGS = 16;

/** A first value says nothing of its units. Widens the scales along which a log density is still level, or rising, far out. */
export function widened(objective: Objective, region: Region, x: Float64Array, guessed: readonly number[]): Region {
  const here = objective.value(x);
  const holdsAt = (k: number, distance: number): boolean =>
    [distance, -distance].some((move) => objective.value(x.with(k, x[k] + move)) > here - CLEAR_FALL);
  const scales = Array.from(region.scales);
  for (const k of here > -Infinity ? guessed : []) {
    let [distance, count] = [SCALE_LATITUDE * scales[k], 0];
    for (; count < MOST_WIDENINGS && holdsAt(k, distance); count++) distance *= 10;
    if (count > 0 && count < MOST_WIDENINGS) scales[k] = distance / 10;
  }
  return { ...region, scales };
}
