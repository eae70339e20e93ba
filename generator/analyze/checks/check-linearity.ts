import type { Problems } from "../../parse/problems.js";
import type { Gradient } from "../../symbolic/differentiate.js";
import { fold, varies, type Expr, type SymbolExpr } from "../../symbolic/expr.js";
import { isJump } from "../../symbolic/kinks.js";
import { timedName } from "../../symbolic/print.js";
import type { AnalyzedEquation } from "../model.js";

/** In a model declared linear, no derivative may depend on a variable or a shock, and nothing may jump with one. */
export function checkLinearity(
  problems: Problems,
  equations: readonly AnalyzedEquation[],
  gradientOf: (expr: Expr) => Gradient,
): void {
  const varyingIn = fold<SymbolExpr | undefined>((expr, found) => (varies(expr) ? expr : found.find(Boolean)));
  const jumpIn = fold<SymbolExpr | undefined>((expr, found) => (isJump(expr) ? varyingIn(expr) : found.find(Boolean)));
  for (const { residual, at } of equations) {
    const culprit = [...gradientOf(residual).values()].map(varyingIn).find(Boolean) ?? jumpIn(residual);
    if (culprit === undefined) continue;
    const message = `The model is declared linear, but this equation is not linear in ${timedName(culprit)}.`;
    problems.error("not-linear", message, at, 'Remove "(linear)", or mend the equation.');
  }
}
