import { dense, type Dense } from "../linalg/matrix.js";
import type { Innovations } from "./innovations.js";
import { newSeries, requireRoom } from "./series.js";

/** Periods taken at once: enough to pay for a matrix product, and few enough to stay in the cache. */
const CHUNK = 128;

/** A solution's law of motion, at some state. */
export interface Motion {
  readonly variableCount: number;
  readonly shockCount: number;
  /** Moves on by one period for each row of `innovations`, and writes that period's levels as a column of `levels`. */
  advance(innovations: Dense, levels: Dense): void;
}

export interface SimulationRequest {
  /** Periods simulated first, and thrown away. */
  readonly drop: number;
  readonly periods: number;
  readonly innovations: Innovations;
}

/** The path of each variable. It leaves the motion at some later period, up to a chunk past the last. */
export function simulatePaths(motion: Motion, { drop, periods, innovations }: SimulationRequest): Float64Array[] {
  const total = drop + periods;
  requireRoom(motion.variableCount, total, "periods");
  const paths = newSeries(motion.variableCount, periods);
  const chunk = Math.min(CHUNK, total);
  const shocks = dense(chunk, motion.shockCount);
  const levels = dense(motion.variableCount, chunk);
  for (let start = 0; start < total; start += chunk) {
    innovations(shocks);
    motion.advance(shocks, levels);
    const [first, end] = [Math.max(0, drop - start), Math.min(chunk, total - start)];
    if (first >= end) continue;
    paths.forEach((path, i) =>
      path.set(levels.data.subarray(i * chunk + first, i * chunk + end), start + first - drop),
    );
  }
  return paths;
}
