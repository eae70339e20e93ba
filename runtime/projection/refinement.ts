// Finer grids, until the Euler errors are small enough.

import { SaddlepathError, type Warn } from "../core/errors.js";
import { short } from "../core/names.js";
import { expectedCost, measure, sizesOf, solveOn, type Measured, type Setup } from "./attempt.js";
import type { Work } from "./effort.js";
import { suitsPiecewise } from "./failures.js";
import { straighterInLogs } from "./fitting.js";
import { isFeasible, nextGrid } from "./grid.js";
import type { PolicyLevels } from "./rule-policy.js";

/** The largest errors that are accepted, over the domain and on the path alike. */
export interface Goal {
  readonly mean: number;
  readonly max: number;
}

/** Without a stated accuracy, refinement ends at the first, and a warning begins at the second. */
export const USUAL_GOAL: Goal = { mean: 2e-4, max: 1e-2 };
const TOLERABLE: Goal = { mean: 1e-3, max: 2e-2 };
/** Polynomials miss a bound by about their largest error, and a rate that is off by this much matters. */
const TOLERABLE_AT_KINK = 3e-4;
/** The corners of a domain matter less than the path. */
const TOLERABLE_OFF_PATH = 1e-2;
/** If a finer grid gains less than this factor, the quadrature may be what holds it back. */
const LEAST_GAIN = 2;
const [MORE_NODES, MOST_NODES] = [4, 21];

/** How many times the goal the errors are. Up to 1 meets it. */
export function excessOf({ errors, pathErrors = errors, path }: Measured, { mean, max }: Goal): number {
  if (path?.isLost) return Infinity;
  return Math.max(...[errors, pathErrors].flatMap((own) => [10 ** own.mean / mean, 10 ** own.max / max]));
}

export const isTolerable = (measured: Measured): boolean => excessOf(measured, TOLERABLE) <= 1;

/** In log10. A larger mean error, or a path that runs away, leaves nothing to refine. */
const WORTHLESS = -1;

export const isWorthless = ({ errors, pathErrors = errors, path }: Measured): boolean =>
  path?.isLost || pathErrors.mean > WORTHLESS;

function* solveAndMeasure(setup: Setup, start: PolicyLevels): Work<Measured> {
  return yield* measure(yield* solveOn(setup, start, true));
}

/** The same problem with other settings, from the last solution; nothing if that costs too much or fails. */
export function* resolved(from: Measured, changes: Partial<Setup>, isAsked = false): Work<Measured | undefined> {
  const asked = { ...from, ...changes };
  const setup = asked.frame.axes
    ? { ...asked, economy: { ...from.economy, logarithms: straighterInLogs(from.economy, from.basis, from.values) } }
    : asked;
  const { effort } = setup;
  if (!isFeasible(setup.grid, sizesOf(setup)) || (!isAsked && effort.spent + expectedCost(setup) > effort.limit))
    return undefined;
  const found = yield* effort.attempt(Infinity, solveAndMeasure(setup, from.levels));
  return found instanceof SaddlepathError ? undefined : found;
}

/** The best of ever finer solves. `choosesQuadrature` lets that grow too. */
export function* refine(first: Measured, goal: Goal, choosesQuadrature: boolean): Work<Measured> {
  let [best, last] = [first, first];
  for (let setbacks = 0; excessOf(best, goal) > 1 && setbacks < 2;) {
    const grid = nextGrid(last.grid, 1);
    let finer = grid && (yield* resolved(last, { grid }));
    if (!finer) break;
    const { quadrature } = finer;
    const isHeldBack =
      excessOf(finer, goal) > Math.max(1, excessOf(last, goal) / LEAST_GAIN) && finer.path !== undefined;
    if (isHeldBack && choosesQuadrature && quadrature !== "monomial" && quadrature < MOST_NODES)
      finer = (yield* resolved(finer, { quadrature: quadrature + MORE_NODES })) ?? finer;
    if (excessOf(finer, goal) < excessOf(best, goal)) best = finer;
    else setbacks++;
    last = finer;
  }
  return best;
}

const figure = (logarithm: number): string => (10 ** logarithm).toExponential(1);

export function refuseWorthless({ errors, pathErrors = errors }: Measured): void {
  if (Math.min(errors.mean, pathErrors.mean) <= WORTHLESS) return;
  throw new SaddlepathError(
    "no-convergence",
    `The policies hold at the nodes, but not between them: the mean Euler error is ${figure(errors.mean)}.`,
    {
      hint: "Leave out --method; or give a narrower --domain.",
    },
  );
}

/** Whether it warned. */
export function warnOfErrors(
  measured: Measured,
  accuracy: number | undefined,
  wasRefined: boolean,
  warn: Warn,
): boolean {
  const { errors, pathErrors, path, grid, economy, settings } = measured;
  const hint =
    settings.tolerance > (accuracy ?? TOLERABLE.mean) / 10
      ? "The iteration stops too early for smaller errors. Lower --tolerance, or leave it out."
      : suitsPiecewise(economy, grid)
        ? "Polynomials follow a kink badly. Try --method piecewise."
        : wasRefined
          ? "Finer grids cost too much, or gain nothing. Compare with perturbation at order 3, or make the shocks or the domain smaller."
          : "Leave the grid's size to saddlepath, or give --accuracy, or a narrower domain.";
  const largest = Math.max(errors.max, pathErrors?.max ?? -Infinity);
  const most = suitsPiecewise(economy, grid) ? TOLERABLE_AT_KINK : TOLERABLE.max;
  const onPath = pathErrors && (10 ** pathErrors.mean > TOLERABLE.mean || 10 ** pathErrors.max > most);
  const message =
    accuracy !== undefined && 10 ** largest > accuracy
      ? `An accuracy of ${short(accuracy)} was not reached: the largest Euler error came down to ${figure(largest)}, and the mean to ${figure(errors.mean)}.`
      : onPath
        ? `On the economy's own path, the mean Euler error is ${figure(pathErrors.mean)}, and the largest ${figure(pathErrors.max)}.`
        : 10 ** errors.mean > (path ? TOLERABLE_OFF_PATH : TOLERABLE.mean) &&
          `Between the nodes, the mean Euler error is ${figure(errors.mean)}.`;
  if (message) warn("inaccurate", message, { hint });
  return message !== false;
}
