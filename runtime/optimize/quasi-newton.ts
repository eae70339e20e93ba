// BFGS with a bisecting line search for the weak Wolfe conditions. A point with no value is simply too far.

import { identity, maxAbs, type Dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { dot, type Candidate, type Objective } from "./objective.js";

/** In free coordinates a longer step would leap to where the transform is flat. */
const LONGEST_STEP = 2;
const ENOUGH_RISE = 1e-4;
const ENOUGH_FLATTENING = 0.9;
/** Halvings from a full step to about 1e-9 of it. */
const MOST_TRIALS = 30;
/** The search ends after so many steps in a row that gain less than its tolerance. */
const PATIENCE = 3;
const STEPS_PER_ARGUMENT = 60;

interface Sloped extends Candidate {
  readonly gradient: Float64Array;
}

function sloped(objective: Objective, x: Float64Array): Sloped {
  const gradient = new Float64Array(x.length);
  return { x, gradient, value: objective.gradient(x, gradient) };
}

function searchLine(objective: Objective, from: Sloped, direction: Float64Array): Sloped | undefined {
  const slope = dot(from.gradient, direction);
  const longest = LONGEST_STEP / maxAbs(direction);
  let [short, long, length] = [0, Infinity, Math.min(1, longest)];
  let best: Sloped | undefined;
  for (let trial = 0; trial < MOST_TRIALS && slope > 0; trial++) {
    const to = sloped(
      objective,
      from.x.map((value, k) => value + length * direction[k]),
    );
    if (!(to.value >= from.value + ENOUGH_RISE * length * slope)) long = length;
    else {
      [best, short] = [to, length];
      // Up against a cliff the slope never flattens, so a bracket that has closed in is good enough.
      if (dot(to.gradient, direction) <= ENOUGH_FLATTENING * slope || length >= longest || long < 1.2 * short) break;
    }
    length = long < Infinity ? short + (long - short) * (short > 0 ? 0.5 : 0.3) : Math.min(longest, 3 * length);
  }
  return best;
}

/** H ← (I − s·yᵀ/ρ)·H·(I − y·sᵀ/ρ) + s·sᵀ/ρ, with ρ = sᵀy. */
function learn(inverse: Dense, s: Float64Array, y: Float64Array): void {
  const curvature = dot(s, y);
  if (!(curvature > 0)) return;
  const hy = applyTo(new Float64Array(s.length), inverse, y);
  const weight = 1 + dot(y, hy) / curvature;
  for (let i = 0, k = 0; i < s.length; i++)
    for (let j = 0; j < s.length; j++)
      inverse.data[k++] += (weight * s[i] * s[j] - hy[i] * s[j] - s[i] * hy[j]) / curvature;
}

/** Climbs until steps gain less than `tolerance`. It makes no claim that the end is a peak. */
export function quasiNewton(objective: Objective, start: Float64Array, tolerance: number): Candidate {
  const n = start.length;
  const inverse = identity(n);
  let here = sloped(objective, start);
  for (
    let step = 0, idle = 0;
    step < STEPS_PER_ARGUMENT * (n + 2) && idle < PATIENCE && here.value > -Infinity;
    step++
  ) {
    const next = searchLine(objective, here, applyTo(new Float64Array(n), inverse, here.gradient));
    if (!next) break;
    const { x, gradient, value } = here;
    learn(
      inverse,
      next.x.map((to, k) => to - x[k]),
      next.gradient.map((to, k) => gradient[k] - to),
    );
    idle = next.value - value < tolerance ? idle + 1 : 0;
    here = next;
  }
  return here;
}
