// A failure's true cause is often far from the equation that fails: a process that can only rest at 0, say.

import type { Model } from "../core/model.js";
import { short } from "../core/names.js";
import { allVariables } from "../core/variables.js";
import { staticEquations, staticResiduals } from "./residuals.js";

interface Values {
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly p: Float64Array;
}

/** A variable whose long-run value its own equation fixes, and which ruins other equations at that value. */
export interface Forced {
  readonly variable: number;
  readonly equation: number;
  /** The variable through which it reaches those equations: itself, or one that follows from it. */
  readonly through: number;
  /** True if they cannot be evaluated; false if they only lose a term or a derivative. */
  readonly isFatal: boolean;
}

/** For each variable that is solved alone, its equation. */
function soleEquations({ static: { sections } }: Model): Map<number, number> {
  const sole = sections.flatMap(({ blocks }) => blocks).filter(({ variables }) => variables.length === 1);
  return new Map(sole.map(({ variables, equations }) => [variables[0], equations[0]]));
}

/** Sizes of the other variables at which an equation is tried. */
const TRIAL_SIZES = [1, 30, 0.03];

function slopesAt({ static: { sections, sparsity } }: Model, { y, x, p }: Values): Float64Array[] {
  const jacobian = new Float64Array(sparsity.flat().length);
  for (const section of sections) section.jacobian(y, x, p, jacobian);
  let entry = 0;
  return sparsity.map(({ length }) => jacobian.subarray(entry, (entry += length)));
}

/** How `variable`, at its value, harms the equations wherever the others stand. Nothing if it does not. */
function harmBy(model: Model, at: Values, variable: number, rows: readonly number[]): "fatal" | "loss" | undefined {
  const { y, x, p } = at;
  const healthy = TRIAL_SIZES.map((size) => y.map((_, i) => size * (0.6 + Math.sin(i + 1) / 4)));
  const harmed = healthy.map((point) => point.with(variable, y[variable]));
  const [before, after] = [healthy, [y, ...harmed]].map((points) =>
    points.map((point) => staticResiduals(model, point, x, p)),
  );
  const isDefined = (all: Float64Array[], row: number): boolean =>
    all.some((residuals) => Number.isFinite(residuals[row]));
  if (rows.some((row) => isDefined(before, row) && !isDefined(after, row))) return "fatal";
  const [whole, left] = [healthy[0], harmed[0]].map((point) => slopesAt(model, { ...at, y: point }));
  const losesTerm = (row: number): boolean =>
    model.static.sparsity[row].some(
      (other, k) => other !== variable && left[row][k] === 0 && Math.abs(whole[row][k]) > 0,
    );
  const losesSlope = (row: number): boolean => whole[row].every(Number.isFinite) && !left[row].every(Number.isFinite);
  return rows.some((row) => losesTerm(row) || losesSlope(row)) ? "loss" : undefined;
}

/** The variables, at 0 or below, that ruin the given long-run equations. Those in `unsolved` have no value yet. */
export function findForced(
  model: Model,
  at: Values,
  rows: readonly number[],
  unsolved: readonly number[] = [],
): Forced[] {
  const { sparsity } = model.static;
  const equationOf = soleEquations(model);
  const isSuspect = (variable: number): boolean =>
    at.y[variable] <= 0 && equationOf.has(variable) && !unsolved.includes(variable);
  const suspects = [...new Set(rows.flatMap((row) => sparsity[row]))].filter(isSuspect);
  return suspects.flatMap((through) => {
    const others = rows.filter((row) => row !== equationOf.get(through));
    const harm = harmBy(model, at, through, others);
    if (!harm) return [];
    let variable = through;
    for (const seen = new Set([variable]); ; seen.add(variable)) {
      const earlier = sparsity[equationOf.get(variable)!].find((other) => !seen.has(other) && isSuspect(other));
      if (earlier === undefined) break;
      variable = earlier;
    }
    return { variable, equation: equationOf.get(variable)!, through, isFatal: harm === "fatal" };
  });
}

/** The first line of a message, and what to do. */
export function describeForced(model: Model, y: Float64Array, forced: Forced): { finding: string; hint: string } {
  const { line, text } = staticEquations(model)[forced.equation];
  const valueOf = (variable: number): string => `${allVariables(model)[variable]} = ${short(y[variable])}`;
  const name = allVariables(model)[forced.variable];
  const follows = forced.through === forced.variable ? "" : `, and so ${valueOf(forced.through)}`;
  return {
    finding: `${valueOf(forced.variable)} in the steady state, by equation ${forced.equation + 1} (line ${line}): ${text}${follows}.`,
    hint:
      `If ${name} is meant to rest at another level, write its equation in logarithms or give it a constant, or use ` +
      `exp(${name}) elsewhere. If it grows for ever, write the model in variables that are divided by it.`,
  };
}
