import { callBuiltIn, isBuiltIn } from "../../matlab/functions.js";
import { Beyond, asMatrix, asScalar, scalar, type Value } from "../../matlab/values.js";
import type { Workspace } from "../../matlab/workspace.js";
import type { Call, Expression, Name } from "../../parse/syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import { aritiesOf } from "../../symbolic/functions.js";
import type { Scope } from "../lower.js";

/**
 * Names outside the model block. A declared one is its last value; any other is MATLAB's, as in Dynare.
 * Throws `Beyond` where that value is one that we do not know.
 */
export function outsideScope(workspace: Workspace): Scope {
  const { graph, names } = workspace.context;

  function named({ name }: Name): Value | undefined {
    const kind = names.kindOf(name);
    if (kind !== undefined) return scalar(graph.symbol(kind, name));
    return (
      workspace.get(name) ??
      (["pi", "eps", "true", "false"].includes(name) ? callBuiltIn(workspace, name, []) : undefined)
    );
  }

  function call({ name, args }: Call, lower: (expression: Expression) => Expr): Expr | undefined {
    const variable = names.kindOf(name) === undefined ? workspace.get(name) : undefined;
    const isDynares = aritiesOf(name.toLowerCase()).includes(args.length) || names.kindOf(name) !== undefined;
    if (variable === undefined && isDynares) return undefined;
    if (variable === undefined && !isBuiltIn(name)) throw new Beyond(`the function ${name}`);
    const values = args.map((arg) => (arg.type === "name" && named(arg)) || scalar(lower(arg)));
    if (variable === undefined) return asScalar(callBuiltIn(workspace, name, values));
    const { rows, columns, elements } = asMatrix(variable);
    const [row, column] = values.map((value) => workspace.known(value) - 1);
    const inRange = values.length === 1 || (values.length === 2 && row >= 0 && row < rows && column < columns);
    const element = inRange ? elements[row + (column ?? 0) * rows] : undefined;
    if (element === undefined) throw new Beyond(`an index past the end of ${name}`);
    return element;
  }

  return {
    name(name) {
      const value = named(name);
      return value === undefined ? undefined : asScalar(value);
    },
    unknown: (name) => names.reportUndeclared(name, workspace.variables.keys()),
    call,
  };
}
