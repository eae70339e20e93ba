import type { Context } from "../../symbolic/context.js";
import { symbolsOf, varies } from "../../symbolic/expr.js";
import type { AnalyzedEquation } from "../model.js";

/** A variable in no equation cannot be determined. A shock in none is harmless, but probably a slip. */
export function checkUsage({ names, problems }: Context, equations: readonly AnalyzedEquation[]): void {
  const symbols = symbolsOf(equations.map(({ residual }) => residual));
  const used = new Set(symbols.filter(varies).map(({ name }) => name));
  for (const name of names.variables.filter((name) => !used.has(name))) {
    problems.error("unused-variable", `The variable ${name} appears in no equation.`, names.declaredAt(name));
  }
  for (const name of names.shocks.filter((name) => !used.has(name))) {
    problems.warning("unused-shock", `The shock ${name} appears in no equation.`, names.declaredAt(name));
  }
}
