import type { SteadyOptions } from "../core/calibration.js";
import type { SaddlepathError, Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { maxAbs } from "../linalg/matrix.js";
import { DEFAULT_TOLERANCE, allowance, measureCautiously } from "./accuracy.js";
import { wholeSystem, type Block } from "./block.js";
import { SteadyCheck } from "./check.js";
import {
  closedFormFailure,
  forcedFailure,
  inconsistentTags,
  notFiniteFailure,
  searchFailure,
  uncheckedFailure,
  warnOfResiduals,
} from "./failure.js";
import { findForced } from "./forced.js";
import { Search } from "./search.js";
import { otherStarts } from "./starts.js";
import { TINY, findTinyMisses } from "./tiny.js";
import { Trial } from "./trial.js";

/** A closed form with no larger residual is exact but for rounding, in any units that a model is written in. */
const PLAINLY_EXACT = 1e-13;
/** One whose residual is this share of an equation's terms is wrong, although Dynare's absolute test may pass it. */
const PLAINLY_WRONG = 1e-3;
/** Each trial of a forced variable is a search of its own. */
const MOST_SUSPECTS = 3;
/** So is each new start, after an answer that fails the last check. */
const MOST_RESTARTS = 12;
/** Such an answer is often an economy that has shrunk to nothing, so the first new starts are larger. */
const FAR_STARTS = [10, 1e3];
const DYNARE_ACCEPTS = `Dynare accepts any residual below ${DEFAULT_TOLERANCE}`;

export interface SteadyStateSolver {
  /**
   * Replaces the guess in y by the steady state, auxiliary variables included. A closed form may also write to p.
   * A failure is a `steady-state` error, and leaves y as it was.
   */
  solve(y: Float64Array, x: Float64Array, p: Float64Array, options: SteadyOptions): void;
}

export function createSteadyStateSolver(model: Model, warn: Warn): SteadyStateSolver {
  const { closedForm, fillAuxiliaries, tryGuesses } = model.static;
  const point = new Trial(model);
  const check = new SteadyCheck(model);
  let search: Search | undefined;
  let whole: Block | undefined;

  /** Checks values that are given, not searched for. Without a `tolerance`, large terms are allowed their rounding. */
  function verifyGiven({ noCheck, tolerance }: SteadyOptions): void {
    const bound = tolerance ?? DEFAULT_TOLERANCE;
    const missed = tolerance === undefined ? findTinyMisses(point) : [];
    if (missed.length > 0) warnOfResiduals(point, missed, DYNARE_ACCEPTS, warn);
    if (maxAbs(point.residuals) <= Math.min(bound, PLAINLY_EXACT)) return;
    const block = (whole ??= wholeSystem(point));
    const suspects = check.violated(point.y, point.x, point.p);
    if (suspects.length === 0 && maxAbs(point.residuals) <= bound) return;
    measureCautiously(block);
    const size = (row: number): number => Math.abs(point.residuals[row]);
    const violated = [...point.residuals.keys()].filter(
      (row) => !(size(row) <= (tolerance ?? Math.max(bound, allowance(block, row)))),
    );
    if (violated.length > 0 && !noCheck) throw closedFormFailure(point, violated);
    if (violated.length > 0) return warnOfResiduals(point, violated, "of nocheck or diffuse_filter", warn);
    // An equation in deviations has no terms to speak of at 0, so only those in levels can be judged this way.
    const wrong = suspects.filter((row) => size(row) > PLAINLY_WRONG * (block.termSizes[row] || block.slopes[row]));
    if (wrong.length > 0 && tolerance === undefined) warnOfResiduals(point, wrong, DYNARE_ACCEPTS, warn);
  }

  function failureOf(block: Block, guess: Float64Array): SaddlepathError {
    const forced = findForced(model, point, [...block.equations], [...block.variables])
      .slice(0, MOST_SUSPECTS)
      .find(({ isFatal, variable }) => isFatal || search!.isSolvableWithout(variable, block, guess));
    return forced ? forcedFailure(block, forced, guess) : searchFailure(block, guess);
  }

  /** Makes the point whole, once its declared variables have their values. */
  function complete(): void {
    if (!(maxAbs(point.y) < Infinity)) {
      const variables = [...point.residuals.keys()].filter((index) => !Number.isFinite(point.y[index]));
      if (variables.length > 0) throw notFiniteFailure(point, variables);
    }
    fillAuxiliaries?.(point.y, point.x, point.p);
  }

  /** The equations that the search's answer does not satisfy. */
  function lastCheck({ tolerance = 0 }: SteadyOptions): number[] {
    complete();
    const violated = check.violated(point.y, point.x, point.p);
    point.evaluate();
    const wrong = violated.length > 0 ? violated : findTinyMisses(point);
    return wrong.filter((row) => !(Math.abs(point.residuals[row]) <= tolerance));
  }

  /** Values that have turned out to be tiny start at their size, and are measured by it. */
  function isSolvedFrom(start: Float64Array, options: SteadyOptions): boolean {
    const sized = start.map((value, j) =>
      point.units[j] < 1 && !(value !== 0 && Math.abs(value) < TINY) ? point.units[j] : value,
    );
    point.y.set(sized);
    point.evaluate();
    return !search!.run(sized, options) && lastCheck(options).length === 0;
  }

  function searchFrom(guess: Float64Array, options: SteadyOptions): void {
    // Far from 0, a residual can vanish because a term has left the range of numbers.
    if (maxAbs(point.residuals) === 0 && maxAbs(guess) <= 1) return complete();
    const unsolved = (search ??= new Search(point)).run(guess, options);
    if (unsolved && options.noCheck && model.linear) {
      // A linear model's rule is the same around every point, and Dynare goes on too.
      point.y.set(guess);
      point.evaluate();
      complete();
      return verifyGiven(options);
    }
    if (unsolved) {
      const failure = failureOf(unsolved, guess);
      guess.forEach((value, j) => value !== 0 && Math.abs(value) < TINY && (point.units[j] = Math.abs(value)));
      if (point.units.some((unit) => unit < 1) && isSolvedFrom(guess, options)) return;
      throw failure;
    }
    const wrong = lastCheck(options);
    if (wrong.length === 0) return;
    const failure = uncheckedFailure(point, wrong);
    const far = FAR_STARTS.map((factor) => guess.map((value) => factor * (value || 1)));
    const starts = [guess, ...far, ...otherStarts(guess)].slice(0, MOST_RESTARTS);
    if (!starts.some((start) => isSolvedFrom(start, options))) throw failure;
  }

  function searchAnew(start: Float64Array, options: SteadyOptions): void {
    point.y.set(start);
    point.evaluate();
    searchFrom(start, options);
  }

  return {
    solve(y, x, p, options) {
      point.y.set(y);
      point.units.fill(1);
      point.x = x;
      point.p = p;
      closedForm?.evaluate(point.y, x, p);
      point.evaluate();
      if (closedForm) {
        complete();
        verifyGiven(options);
      } else if (tryGuesses) tryGuesses(y, x, p, (start) => searchAnew(start, options));
      else searchFrom(y, options);
      if (!options.noCheck) {
        for (const [row, residual] of check.inconsistent(point.y, x, p, options.tolerance ?? DEFAULT_TOLERANCE))
          throw inconsistentTags(model, row, residual);
      }
      y.set(point.y);
    },
  };
}
