// Where a direct solve fails: begin with small shocks on a small frame, and let both grow, with the frame kept around
// the states that the economy visits.

import { SaddlepathError } from "../core/errors.js";
import { dense } from "../linalg/matrix.js";
import { measure, pathLength, solveOn, type Measured, type Setup } from "./attempt.js";
import type { Economy } from "./economy.js";
import type { Work } from "./effort.js";
import { enlarged, fitFrame } from "./fit-frame.js";
import { straighterInLogs } from "./fitting.js";
import type { Frame } from "./frame.js";
import { visit } from "./path.js";
import type { PolicyLevels } from "./rule-policy.js";
import { steadyInputs } from "./states.js";

const SMALLEST_SCALE = 5e-5;
/** The most by which the scale grows in a step, and the least that is worth trying. */
const [LONGEST_STRIDE, SHORTEST_STRIDE] = [2, 1.1];
/** A stage only has to be a good start for the next. */
const STAGE = { tolerance: 1e-6, iterations: 250, points: 60 };
/** A stage with a larger mean error on its path, in log10, is no solution to go on from. */
const USABLE = -1.5;
/** Without shocks nothing says how wide the domain must be, so it grows only while it is this accurate. */
const ACCURATE = -2.5;
/** With more of the path outside, the frame is fitted again, at most so often. */
const [MOST_OUTSIDE, MOST_REFITS] = [0.02, 3];

export interface Continued {
  /** The share of the shocks' size, or without shocks of the domain's, at which `stage` solves the model. */
  readonly scale: number;
  readonly stage?: Measured;
  /** What stopped it, short of 1. */
  readonly failure?: SaddlepathError;
}

export interface Fitting {
  /** Whether the frame may be turned. */
  readonly turns: boolean;
  /** The caller's own, which only shrinks and grows. */
  readonly fixed?: Frame;
  /** The first-order policies. */
  readonly linear: PolicyLevels;
}

/** A guess from a smaller stage, with no extrapolation: what that adds to the linear policies grows with the square of the ratio. */
function guessFrom(
  { levels }: Measured,
  economy: Economy,
  linear: PolicyLevels,
  steady: Float64Array,
  ratio: number,
): PolicyLevels {
  const [curved, straight] = [economy.point.y.slice(), economy.point.y.slice()];
  return (at, out) => {
    const near = at.map((level, j) => steady[j] + (level - steady[j]) / ratio);
    levels(near, curved);
    linear(near, straight);
    linear(at, out);
    for (const i of economy.unknowns) {
      const level = economy.point.y[i];
      const logOf = (linearized: number): number => linearized / level - 1;
      if (economy.logarithms?.includes(i))
        out[i] = level * Math.exp(logOf(out[i]) + ratio ** 2 * (Math.log(curved[i] / level) - logOf(straight[i])));
      else out[i] += ratio ** 2 * (curved[i] - straight[i]);
    }
  };
}

function* stageAt(full: Setup, { turns, fixed, linear }: Fitting, scale: number, last: Continued): Work<Measured> {
  const { impulses } = full.economy;
  const logarithms = last.stage && straighterInLogs(last.stage.economy, last.stage.basis, last.stage.values);
  const economy = {
    ...full.economy,
    logarithms,
    impulses: dense(
      impulses.rows,
      impulses.cols,
      impulses.data.map((entry) => scale * entry),
    ),
  };
  const { tolerance, maxIterations } = full.settings;
  const settings = {
    ...full.settings,
    tolerance: Math.max(tolerance, STAGE.tolerance * scale),
    maxIterations: Math.min(maxIterations, STAGE.iterations),
  };
  const [steady, ratio] = [steadyInputs(economy.states, economy.point.y), scale / last.scale];
  const path = last.stage?.path
    ? enlarged(economy, last.stage.path.states, ratio)
    : (yield* visit(economy, linear, pathLength(full), full.effort)).states;
  const start = last.stage ? guessFrom(last.stage, economy, linear, steady, ratio) : linear;
  const frame: Frame = fixed
    ? {
        domain: fixed.domain.map(([low, high], j) =>
          scale === 1 ? [low, high] : [steady[j] + scale * (low - steady[j]), steady[j] + scale * (high - steady[j])],
        ),
      }
    : fitFrame(economy, path, start, scale, turns);
  let stage = yield* measure(yield* solveOn({ ...full, economy, settings, frame }, start, true), STAGE.points);
  for (let count = 0; !fixed && count < MOST_REFITS && (stage.path?.outside ?? 0) > MOST_OUTSIDE; count++) {
    const refitted = { ...stage, frame: fitFrame(economy, stage.path!.states, stage.levels, scale, turns) };
    stage = yield* measure(yield* solveOn(refitted, stage.levels, true), STAGE.points);
  }
  if (
    !fixed &&
    (stage.path?.isLost || (stage.pathErrors ? stage.pathErrors.mean > USABLE : stage.errors.mean > ACCURATE))
  )
    throw new SaddlepathError(
      "no-convergence",
      "The policies that were found do not hold where they lead the economy.",
    );
  return stage;
}

/** Goes as far as it can, up to the full problem. Each stage may spend `allowance`. */
export function* continueToFullSize(full: Setup, fitting: Fitting, allowance: number): Work<Continued> {
  const { effort } = full;
  let reached: Continued = { scale: 0 };
  for (let scale = 1, stride = LONGEST_STRIDE; ;) {
    const stage = yield* effort.attempt(allowance, stageAt(full, fitting, scale, reached));
    if (stage instanceof SaddlepathError) {
      reached = { ...reached, failure: stage };
      if (reached.stage) stride = Math.sqrt(scale / reached.scale);
    } else reached = { scale, stage };
    scale = reached.stage ? Math.min(1, reached.scale * stride) : scale / 3;
    if (reached.scale === 1 || stride < SHORTEST_STRIDE || scale < SMALLEST_SCALE || effort.spent > effort.limit)
      return reached;
  }
}
