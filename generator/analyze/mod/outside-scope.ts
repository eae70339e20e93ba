import type { Machine } from "../../matlab/machine.js";
import { settled } from "../../matlab/open-indices.js";
import { asMatrix, asScalar, requireKnown, scalar, type Value } from "../../matlab/values.js";
import type { Expression, Name } from "../../parse/syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import { aritiesOf } from "../../symbolic/functions.js";
import type { Scope } from "../lower.js";
import { matlabValues } from "../matlab/dynare-expression.js";

/** A declared name is its last value; any other is MATLAB's, as in Dynare. */
export function namedOutside(machine: Machine, { name }: Name): Value | undefined {
  const { graph, names } = machine.context;
  const kind = names.kindOf(name);
  return kind === undefined || kind === "trend" ? machine.lookUp(name) : scalar(graph.symbol(kind, name));
}

/** Names outside the model block. Throws `Beyond` where a value is one that we do not know. */
export function outsideScope(machine: Machine): Scope {
  const { names } = machine.context;
  const named = (name: Name): Value | undefined => namedOutside(machine, name);
  const asExpr = (expression: Expression): Expr =>
    machine.math.expr(asScalar(settled(machine, requireKnown(matlabValues(machine, expression, named)[0]))));
  const isVector = (arg: Expression): boolean =>
    arg.type === "name" && named(arg)?.kind === "matrix" && asMatrix(named(arg)).elements.length > 1;
  return {
    name: (name) =>
      named(name) || ["pi", "eps", "true", "false"].includes(name.name) ? asExpr({ ...name, type: "name" }) : undefined,
    unknown: (name) => names.reportUndeclared(name, machine.scopes[1].keys()),
    call(call) {
      const isDynares =
        aritiesOf(call.name.toLowerCase()).includes(call.args.length) && !named(call) && !call.args.some(isVector);
      return isDynares || names.kindOf(call.name) ? undefined : asExpr(call);
    },
  };
}
