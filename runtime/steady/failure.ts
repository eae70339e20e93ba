// What the user is told when there is no steady state.

import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName, short } from "../core/names.js";
import { allVariables } from "../core/variables.js";
import { DEFAULT_TOLERANCE } from "./accuracy.js";
import type { Block } from "./block.js";
import { describeForced, type Forced } from "./forced.js";
import { closedFormName, staticEquations } from "./residuals.js";
import type { Trial } from "./trial.js";

const LISTED = 5;
const LONGEST_QUOTE = 60;

interface Residual {
  /** Counts from 1. */
  readonly equation: number;
  readonly residual: number;
}

/** The nonzero residuals of the given equations: NaN first, then by falling size. */
function rank({ residuals }: Trial, equations: Iterable<number>): Residual[] {
  const isNaN = ({ residual }: Residual): number => Number(Number.isNaN(residual));
  return Array.from(equations, (index) => ({ equation: index + 1, residual: residuals[index] }))
    .filter(({ residual }) => residual !== 0)
    .sort((a, b) => isNaN(b) - isNaN(a) || Math.abs(b.residual) - Math.abs(a.residual) || a.equation - b.equation);
}

function listEquations(model: Model, ranked: readonly Residual[]): string[] {
  const equations = staticEquations(model);
  const lines = ranked.slice(0, LISTED).map(({ equation, residual }) => {
    const { name, file, line, text } = equations[equation - 1];
    const place = `${file === undefined ? "" : `${file}, `}line ${line}`;
    const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
    return `equation ${equation}${name ? ` "${name}"` : ""} (${place}): residual ${short(residual)} in ${quote}`;
  });
  return ranked.length > LISTED ? [...lines, `and ${ranked.length - LISTED} more`] : lines;
}

/** A SolveDSGE file has no place for guesses. */
const finiteSolution = ({ model }: Trial): string =>
  `Check that the equations have a finite solution, and give guesses near it ${model.stateSplit ? "with --guess" : "in initval"}.`;

function listValues({ model, y }: Trial, variables: readonly number[]): string {
  const shown = variables.slice(0, 2 * LISTED).map((index) => `${allVariables(model)[index]} = ${short(y[index])}`);
  return shown.join(", ") + (variables.length > shown.length ? ", …" : "");
}

/** The operation behind a NaN, in the closed form or else in an equation, if the model can tell. */
function causeOfNaN({ model, y, x, p }: Trial, equation: number | undefined): string[] {
  const vectors = { values: y, shocks: x, parameters: p };
  const inClosedForm = model.static.closedForm && model.explain?.("closed-form", 0, vectors);
  if (inClosedForm) return [`The cause, in steady_state_model, is ${inClosedForm}.`];
  const cause = equation !== undefined && model.explain?.("static", equation, vectors);
  return cause ? [`The cause is ${cause}.`] : [];
}

function failure(point: Trial, headline: string, ranked: readonly Residual[], hint: string): SaddlepathError {
  const { model, y } = point;
  const worst = ranked.length > 0 ? ranked[0].equation - 1 : undefined;
  const involved = worst === undefined ? [] : model.static.sparsity[worst];
  const values = involved.length > 0 ? [`In equation ${worst! + 1}, ${listValues(point, involved)}.`] : [];
  const cause = Number.isFinite(ranked[0]?.residual ?? NaN) ? [] : causeOfNaN(point, worst);
  return new SaddlepathError(
    "steady-state",
    [headline, ...listEquations(model, ranked), ...values, ...cause].join("\n"),
    {
      at: worst === undefined ? undefined : staticEquations(model)[worst],
      hint,
      evidence: { residuals: ranked, values: byName(model.variables, (index) => y[index]) },
    },
  );
}

/** Explains an undefined residual at the guess, or else at the block's share of it; nothing if there is none. */
function undefinedAtGuess(block: Block, guess: Float64Array): SaddlepathError | undefined {
  const { point } = block;
  const undefinedEquations = (): Residual[] => {
    block.evaluate();
    return rank(point, block.equations).filter(({ residual }) => !Number.isFinite(residual));
  };
  block.restore(guess);
  const reached = point.y.slice();
  if (undefinedEquations().length === 0) return undefined;
  point.y.set(guess);
  const atGuess = undefinedEquations().length > 0;
  if (!atGuess) point.y.set(reached);
  const where = atGuess ? "at the initial guess" : "at the values that the other equations require";
  return failure(
    point,
    `No steady state was found: the model cannot be evaluated ${where}, and no other start led to one.`,
    undefinedEquations(),
    "Look for a division by zero, or a logarithm or fractional power of a number that is not positive. " +
      "A variable that has no guess starts at 0.",
  );
}

/** The search gave up on `block`, because of the value that an earlier equation forces. */
export function forcedFailure(block: Block, forced: Forced, guess: Float64Array): SaddlepathError {
  const { model, y } = block.point;
  const { finding, hint } = describeForced(model, y, forced);
  block.restore(guess);
  block.evaluate();
  const residuals = rank(block.point, block.equations);
  const numbers = Array.from(block.equations, (equation) => equation + 1);
  const subject =
    numbers.length === 1 ? `equation ${numbers} has` : `equations ${numbers.slice(0, 2 * LISTED).join(", ")} have`;
  const cause =
    forced.isFatal && !Number.isFinite(residuals[0]?.residual ?? 0)
      ? causeOfNaN(block.point, residuals[0].equation - 1)
      : [];
  const lines = [finding, `With that, ${subject} no solution, so there is no steady state.`, ...cause];
  return new SaddlepathError("steady-state", lines.join("\n"), {
    at: staticEquations(model)[forced.equation],
    hint,
    evidence: { residuals, values: byName(model.variables, (index) => y[index]) },
  });
}

/** The search took a point for a solution, and the last check found that these equations do not hold there. */
export function uncheckedFailure(point: Trial, equations: readonly number[]): SaddlepathError {
  point.evaluate();
  const headline = "No steady state was found. Where the search ended, these residuals are large beside their terms:";
  const hint = finiteSolution(point);
  return failure(point, headline, rank(point, equations), hint);
}

/** The solution of a `[static]` equation leaves this residual in its `[dynamic]` partner. */
export function inconsistentTags({ equations }: Model, row: number, residual: number): SaddlepathError {
  const message = `The solution of the [static] equations is no steady state of the [dynamic] ones: equation ${row + 1} is left with a residual of ${short(residual)}.`;
  return new SaddlepathError("steady-state", message, {
    at: equations[row],
    hint: "A [static] equation must pick one of the steady states that its [dynamic] partner allows.",
    evidence: { residuals: [{ equation: row + 1, residual }] },
  });
}

/** The search gave up on `block`, and left the point where its first attempt ended. */
export function searchFailure(block: Block, guess: Float64Array): SaddlepathError {
  const { point } = block;
  const reached = point.y.slice();
  const undefinedError = undefinedAtGuess(block, guess);
  if (undefinedError) return undefinedError;
  point.y.set(reached);
  const largest = block.evaluate();
  const ranked = rank(point, block.equations);
  const runaways = [...block.variables].filter((j) => Math.abs(reached[j]) > Math.abs(guess[j]) + 10);
  if (largest < DEFAULT_TOLERANCE && runaways.length > 0) {
    return failure(
      point,
      `No steady state was found: the residuals shrink only as values run off to infinity (${listValues(point, runaways)}).`,
      ranked.length > 0 ? ranked : [{ equation: block.equations[0] + 1, residual: 0 }],
      finiteSolution(point),
    );
  }
  const hint =
    point.model.linear || block.entries.length === 0
      ? "These equations contradict each other in the long run. A variable with a unit root and a drift has no steady state: write the model in its growth rate."
      : `Check these equations and their parameters. If they are right, give guesses nearer to the solution ${point.model.stateSplit ? "with --guess" : "in initval, or write a steady_state_model block"}.`;
  return failure(point, "No steady state was found. The search ended with these residuals:", ranked, hint);
}

/** The closed form does not satisfy the given equations. */
export function closedFormFailure(point: Trial, equations: readonly number[]): SaddlepathError {
  const { variables, static: longRun } = point.model;
  const ranked = rank(point, equations);
  const involved = new Set(equations.flatMap((equation) => longRun.sparsity[equation]));
  const unset = variables.filter((_, index) => involved.has(index) && !longRun.closedForm?.variables.includes(index));
  const note = unset.length > 0 ? ` It gives no value to ${unset.slice(0, 2 * LISTED).join(", ")}.` : "";
  const hint = `Compare ${closedFormName(point.model)} with these equations, or remove it to have the steady state searched for.${note}`;
  return failure(point, `The values of ${closedFormName(point.model)} are not a steady state:`, ranked, hint);
}

/** Some declared variables are NaN or infinite. */
export function notFiniteFailure(point: Trial, variables: readonly number[]): SaddlepathError {
  point.evaluate();
  const ranked = rank(point, point.residuals.keys()).filter(({ residual }) => !Number.isFinite(residual));
  const source = point.model.static.closedForm
    ? closedFormName(point.model)
    : point.model.stateSplit
      ? "the guesses"
      : "initval";
  const hint = `Look in ${source} for a division by zero, a logarithm or power of a negative number, or a parameter without a value.`;
  return failure(point, `The steady state is not finite: ${listValues(point, variables)}.`, ranked, hint);
}

/** The given equations do not hold, and the values are used all the same, for the reason that `excuse` gives. */
export function warnOfResiduals(point: Trial, equations: readonly number[], excuse: string, warn: Warn): void {
  const ranked = rank(point, equations);
  const headline = `These values are not a steady state, and are used only because ${excuse}:`;
  warn("steady-state", [headline, ...listEquations(point.model, ranked)].join("\n"), {
    at: staticEquations(point.model)[ranked[0].equation - 1],
  });
}
