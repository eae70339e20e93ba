import { SaddlepathError } from "../../core/errors.js";
import type { Point } from "../../core/point.js";
import { Lu } from "../../linalg/lu.js";
import { dense, maxAbs } from "../../linalg/matrix.js";

const MOST_STEPS = 50;
const DIFFERENCE = 1e-7;
/** A step this small beside its variable is the last. */
const CONVERGED = 1e-11;

/** Solves gap(y) = 0 from the steady state, by Newton's method on differences. `units` are the variables' scales. */
export function findRiskyPoint(steady: Point, units: Float64Array, gapAt: (at: Point) => Float64Array): Point {
  const n = steady.y.length;
  const scales = steady.y.map((level, i) => Math.max(Math.abs(level), Math.min(1, units[i])));
  const lu = new Lu(n);

  function linearize(y: Float64Array, gap: Float64Array): boolean {
    const slopes = dense(n, n);
    for (let j = 0; j < n; j++) {
      const moved = gapAt({ ...steady, y: y.map((level, i) => (i === j ? level + DIFFERENCE * scales[j] : level)) });
      for (let i = 0; i < n; i++) slopes.data[i * n + j] = (moved[i] - gap[i]) / DIFFERENCE;
    }
    return lu.factor(slopes);
  }

  /** Undefined where the model has no solution to expand. */
  function tryAt(y: Float64Array): Float64Array | undefined {
    try {
      return gapAt({ ...steady, y });
    } catch (error) {
      if (error instanceof SaddlepathError) return undefined;
      throw error;
    }
  }

  let y = steady.y;
  let gap: Float64Array | undefined = gapAt(steady);
  if (maxAbs(gap) === 0) return steady;
  // The slopes cost a second-order solution for each variable, so they are kept while steps shrink fast.
  for (let steps = 0, last = 0, isStale = true; steps < MOST_STEPS && gap; steps++) {
    if (isStale && !linearize(y, gap)) break;
    const step = gap.slice();
    lu.solveVector(step);
    const size = maxAbs(step);
    const from = y;
    gap = undefined;
    for (let length = 1; !gap && length > 1e-3; length /= 2) {
      y = from.map((level, i) => level - length * step[i] * scales[i]);
      gap = tryAt(y);
    }
    if (gap && size <= CONVERGED) return { ...steady, y };
    [isStale, last] = [steps > 0 && size > last / 10, size];
  }
  throw new SaddlepathError("no-convergence", "dr_algo=1 found no point at which the correction for risk vanishes.", {
    hint: "There may be none, as with a unit root or large shocks. dr_algo=0 expands around the steady state.",
  });
}
