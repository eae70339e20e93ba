import { counted } from "../../../runtime/core/names.js";
import type { Context } from "../../symbolic/context.js";
import type { AnalyzedEquation } from "../model.js";

export function checkEquationCount(
  { names, problems }: Context,
  equations: readonly AnalyzedEquation[],
  at: number,
): void {
  const { length } = names.variables;
  if (equations.length === length && length > 0) return;
  const message = `The model has ${counted(equations.length, "equation")} for ${counted(length, "variable")}.`;
  problems.error(
    "equation-count",
    message,
    at,
    "It needs one equation for each endogenous variable, and at least one.",
  );
}
