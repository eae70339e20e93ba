import type { Context } from "../../symbolic/context.js";
import type { Transform } from "../../symbolic/transform.js";
import type { AnalyzedEquation, Draft } from "../model.js";

/** Turns the equations as written into those to be solved. It may declare names, and add or drop equations. */
export type Rewrite = (context: Context, draft: Draft) => Draft;

/** The draft with both sides of every equation transformed. */
export function mapEquations(draft: Draft, transform: Transform): Draft {
  const map = (equation: AnalyzedEquation): AnalyzedEquation => ({
    ...equation,
    sides: equation.sides?.map(transform),
    residual: transform(equation.residual),
  });
  return { ...draft, equations: draft.equations.map(map), staticEquations: draft.staticEquations?.map(map) };
}
