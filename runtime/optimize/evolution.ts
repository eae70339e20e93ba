// A search without derivatives: a (1+1) evolution strategy that learns the shape of its steps. It narrows them across
// a cliff, as Arnold and Hansen's does across a constraint, and so can walk along one.

import type { NormalGenerator } from "../analysis/normal-generator.js";
import { copyOf, type Dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { clipped, dot, type Candidate, type Objective, type Region } from "./objective.js";

/** The rates are those of their paper. */
const SUCCESS_RATE = 2 / 11;
const SUCCESS_MEMORY = 1 / 12;
/** The search ends after so many trials for each argument that together gain less than its tolerance. */
const PATIENCE = 150;
const MOST_TRIALS = 3000;

/** A ← size·A·(I + weight·w·wᵀ/wᵀw). */
function reshape(a: Dense, w: Float64Array, weight: number, size: number): void {
  const aw = applyTo(new Float64Array(w.length), a, w);
  const share = weight / dot(w, w);
  for (let i = 0, k = 0; i < w.length; i++)
    for (let j = 0; j < w.length; j++, k++) a.data[k] = size * (a.data[k] + share * aw[i] * w[j]);
}

/** `shape` times a standard normal draw is the first guess of a good step. */
export function evolve(
  objective: Objective,
  region: Region,
  start: Candidate,
  shape: Dense,
  random: NormalGenerator,
  tolerance: number,
): Candidate {
  const n = start.x.length;
  const [pathRate, shapeRate, cliffRate] = [2 / (n + 2), 2 / (n * n + 6), 1 / (n + 2)];
  const a = copyOf(shape);
  // The paths of successes and of falls are kept in the coordinates of the draws.
  const [draw, step, path, cliff] = Array.from({ length: 4 }, () => new Float64Array(n));
  let [best, size, success] = [start, 0.3 / Math.sqrt(n), SUCCESS_RATE];
  for (
    let trial = 0, mark = best.value, marked = 0;
    trial < MOST_TRIALS * n && trial - marked < PATIENCE * (n + 2);
    trial++
  ) {
    random.fill(draw);
    applyTo(step, a, draw);
    const x = clipped(
      best.x.map((value, k) => value + size * step[k]),
      region,
    );
    const value = objective.value(x);
    if (value === -Infinity) {
      cliff.forEach((old, k) => (cliff[k] = old + cliffRate * (draw[k] - old)));
      reshape(a, cliff, -0.1 * cliffRate, 1);
      continue;
    }
    success += SUCCESS_MEMORY * (Number(value > best.value) - success);
    size *= Math.exp((success - SUCCESS_RATE) / (1 - SUCCESS_RATE) / (1 + n / 2));
    if (!(value > best.value)) continue;
    best = { x, value };
    path.forEach((old, k) => (path[k] = (1 - pathRate) * old + Math.sqrt(pathRate * (2 - pathRate)) * draw[k]));
    reshape(a, path, Math.sqrt(1 + (shapeRate * dot(path, path)) / (1 - shapeRate)) - 1, Math.sqrt(1 - shapeRate));
    if (value > mark + tolerance) [mark, marked] = [value, trial];
  }
  return best;
}
