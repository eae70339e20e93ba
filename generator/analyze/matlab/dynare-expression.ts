import { builtInNamed, callNamed } from "../../matlab/call.js";
import { evaluate } from "../../matlab/evaluate.js";
import { picked, planar } from "../../matlab/indexing.js";
import type { Machine } from "../../matlab/machine.js";
import { hasOpenIndex, pickedOpenly } from "../../matlab/open-indices.js";
import { mapped, operated } from "../../matlab/operators.js";
import { Beyond, asMatrix, requireKnown, scalar, type Value } from "../../matlab/values.js";
import { parseMatlab } from "../../parse/matlab.js";
import type { Expression, Name } from "../../parse/syntax.js";
import { aritiesOf } from "../../symbolic/functions.js";

/** An expression of Dynare's outside the model, where it may hold arrays and calls of any function, as Dynare hands it to MATLAB. */
export function matlabValues(
  machine: Machine,
  expression: Expression,
  named: (name: Name) => Value | undefined,
  outputs = 1,
): Value[] {
  const valueOf = (inner: Expression): Value => requireKnown(matlabValues(machine, inner, named)[0]);
  switch (expression.type) {
    case "number":
      return [scalar(expression.value)];
    case "name":
      return [
        named(expression) ??
          callNamed(
            machine,
            /^(inf|nan)$/i.test(expression.name) ? expression.name.toLowerCase() : expression.name,
            [],
            1,
          )[0],
      ];
    case "call": {
      const { name } = expression;
      const [variable, args] = [named(expression), expression.args.map(valueOf)];
      if (variable) return indexed(machine, variable, args, outputs);
      if (!aritiesOf(name.toLowerCase()).includes(args.length)) return callNamed(machine, name, args, outputs);
      return name.toLowerCase() === "ln"
        ? callNamed(machine, "log", args, 1)
        : [builtInNamed(machine, name.toLowerCase())!(args, machine, 1)!].flat();
    }
    case "negation":
      return [mapped(valueOf(expression.operand), (element) => machine.math.negate(element))];
    case "chain":
      return [
        expression.rest.reduce(
          (left, { operator, operand }) => operated(machine, operator, left, valueOf(operand)),
          valueOf(expression.first),
        ),
      ];
    case "matlab": {
      const [statement] = parseMatlab(machine.context.problems, expression);
      if (statement.type !== "matlab-expression") throw new Beyond("this list in brackets");
      return [evaluate(machine, statement.value)];
    }
    case "expectation":
      return machine.context.problems.fatal("syntax", "EXPECTATION belongs in the model block.", expression.at);
  }
}

function indexed(machine: Machine, given: Value, subscripts: readonly Value[], outputs: number): Value[] {
  if (given.kind === "handle") return given.call(subscripts, outputs);
  return [
    hasOpenIndex(subscripts)
      ? pickedOpenly(machine, asMatrix(given), planar(subscripts))
      : picked(asMatrix(given), planar(subscripts)),
  ];
}
