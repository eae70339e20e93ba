import type { Progress } from "../core/progress.js";
import { dense, type Dense } from "../linalg/matrix.js";
import type { Innovations } from "./innovations.js";
import { newSeries, requireRoom } from "./series.js";

/** Periods taken at once: enough to pay for a matrix product, and few enough to stay in the cache. */
const CHUNK = 500;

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
  readonly progress?: Progress;
}

/** The path of each variable. */
export function simulatePaths(
  motion: Motion,
  { drop, periods, innovations, progress }: SimulationRequest,
): Float64Array[] {
  const total = drop + periods;
  requireRoom(motion.variableCount, total, "periods");
  const paths = newSeries(motion.variableCount, periods);
  let [shocks, levels] = [dense(0, 0), dense(0, 0)];
  for (let start = 0; start < total; start += CHUNK) {
    progress?.("Simulating", start / total);
    const chunk = Math.min(CHUNK, total - start);
    if (chunk !== shocks.rows) [shocks, levels] = [dense(chunk, motion.shockCount), dense(motion.variableCount, chunk)];
    innovations(shocks);
    motion.advance(shocks, levels);
    const first = Math.max(0, drop - start);
    if (first >= chunk) continue;
    paths.forEach((path, i) =>
      path.set(levels.data.subarray(i * chunk + first, (i + 1) * chunk), start + first - drop),
    );
  }
  return paths;
}
