import type { Warn } from "../errors.js";
import { maxAbs } from "../linalg/matrix.js";
import type { Model } from "../model.js";
import type { SteadyOptions } from "../program/calibration.js";
import { DEFAULT_TOLERANCE, allowance, measureCautiously } from "./accuracy.js";
import { wholeSystem, type Block } from "./block.js";
import { closedFormFailure, notFiniteFailure, searchFailure, warnOfResiduals } from "./failure.js";
import { Point } from "./point.js";
import { Search } from "./search.js";

export interface SteadyStateSolver {
  /**
   * Replaces the guess in y by the steady state, auxiliary variables included. A closed form may also write to p.
   * A failure is a `steady-state` error, and leaves y as it was.
   */
  solve(y: Float64Array, x: Float64Array, p: Float64Array, options: SteadyOptions): void;
}

export function createSteadyStateSolver(model: Model, warn: Warn): SteadyStateSolver {
  const { closedForm, fillAuxiliaries } = model.static;
  const point = new Point(model);
  let search: Search | undefined;
  let whole: Block | undefined;

  /** Checks values that are given, not searched for. Without a `tolerance`, large terms are allowed their rounding. */
  function verify({ noCheck, tolerance }: SteadyOptions): void {
    const bound = tolerance ?? DEFAULT_TOLERANCE;
    if (maxAbs(point.residuals) <= bound) return;
    const block = (whole ??= wholeSystem(point));
    measureCautiously(block);
    const violated = [...point.residuals.keys()].filter(
      (row) => !(Math.abs(point.residuals[row]) <= (tolerance ?? Math.max(bound, allowance(block, row)))),
    );
    if (violated.length === 0) return;
    if (!noCheck) throw closedFormFailure(point, violated);
    warnOfResiduals(point, violated, warn);
  }

  function requireFinite(): void {
    if (maxAbs(point.y) < Infinity) return;
    const variables = [...model.variables.keys()].filter((index) => !Number.isFinite(point.y[index]));
    if (variables.length > 0) throw notFiniteFailure(point, variables);
  }

  return {
    solve(y, x, p, options) {
      point.y.set(y);
      point.x = x;
      point.p = p;
      closedForm?.evaluate(point.y, x, p);
      point.evaluate();
      if (closedForm || options.noCheck) {
        requireFinite();
        verify(options);
      } else {
        const unsolved = maxAbs(point.residuals) === 0 ? undefined : (search ??= new Search(point)).run(y, options);
        if (unsolved) throw searchFailure(unsolved, y);
        requireFinite();
      }
      fillAuxiliaries?.(point.y, x, p);
      y.set(point.y);
    },
  };
}
