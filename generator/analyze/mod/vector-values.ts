import { evaluate } from "../../matlab/evaluate.js";
import { callBuiltIn, isBuiltIn } from "../../matlab/functions.js";
import { applyBinary, applyUnary } from "../../matlab/operators.js";
import { Beyond, asMatrix, scalar, type Matrix } from "../../matlab/values.js";
import { parseMatlab } from "../../parse/matlab.js";
import type { Expression } from "../../parse/syntax.js";
import type { ProgramBuilder } from "./program-builder.js";

/** An expression of Dynare's that may be a vector, as a shock's values may. Dynare hands it to MATLAB. */
export function vectorValue(program: ProgramBuilder, expression: Expression): Matrix {
  const { workspace } = program;
  const { graph, names, problems } = program.context;
  const valueOf = (inner: Expression): Matrix => vectorValue(program, inner);
  const variable = "name" in expression && !names.kindOf(expression.name) ? workspace.get(expression.name) : undefined;
  switch (expression.type) {
    case "name":
      if (variable !== undefined) return asMatrix(variable);
      break;
    case "call":
      if (variable === undefined && !names.kindOf(expression.name) && isBuiltIn(expression.name))
        return asMatrix(callBuiltIn(workspace, expression.name, expression.args.map(valueOf)));
      break;
    case "negation":
      return applyUnary(graph, "-", valueOf(expression.operand));
    case "chain":
      return expression.rest.reduce(
        (left, { operator, operand }) => applyBinary(graph, operator, left, valueOf(operand)),
        valueOf(expression.first),
      );
    case "matlab": {
      const [statement] = parseMatlab(problems, { ...expression, type: "native" });
      if (statement.type !== "matlab-expression") throw new Beyond("this list in brackets");
      return asMatrix(evaluate(workspace, statement.value));
    }
  }
  return scalar(program.value(expression));
}
