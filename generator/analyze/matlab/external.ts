import { callNamed } from "../../matlab/call.js";
import { everyInstruction } from "../../matlab/code.js";
import type { Companions } from "../../matlab/companions.js";
import { caught } from "../../matlab/evaluate.js";
import { isLibraryFunction } from "../../matlab/library/index.js";
import { Machine } from "../../matlab/machine.js";
import { neededHazard } from "../../matlab/pass-over.js";
import { Beyond, asScalar, scalar, type Scalar } from "../../matlab/values.js";
import type { Call } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { literalValue, type Expr } from "../../symbolic/expr.js";

/** A MATLAB function inside an equation, written out so that it can be differentiated. Undefined if there is no such function. */
export function inlinedCall(
  context: Context,
  companions: Companions,
  { name, at }: Call,
  args: () => Expr[],
): Expr | undefined {
  if (!isLibraryFunction(name) && !companions.definition(name, undefined)) return undefined;
  const refuse = (cause: string, place = at): never =>
    context.problems.fatal(
      "unsupported",
      `${name} cannot be differentiated. ${cause}`,
      place,
      "A function in an equation must be plain arithmetic.",
    );
  const machine = new Machine(context, companions, {
    preset: (own, isGlobal) => (isGlobal ? new Beyond(`code that reads the global variable ${own}`) : undefined),
    hazard: (hazard) => refuse(hazard.message, hazard.at),
    fail: (_, place) => refuse("It calls error.", place),
    isChangeable: () => false,
    hold: (expr, stem) => (expr.args.length === 0 || expr.op === "named" ? expr : context.graph.named(stem, expr)),
  });
  machine.at = at;
  let value: Scalar = NaN;
  const failure = caught(
    () =>
      (value = asScalar(
        callNamed(
          machine,
          name,
          args().map((arg) => scalar(literalValue(arg) ?? arg)),
          1,
        )[0],
      )),
  );
  if (failure) refuse(neededHazard(machine, failure, at).message, failure.at);
  if (machine.written > 0 || everyInstruction(machine.code).some(({ type }) => type === "assign"))
    refuse(
      "It has a loop, a search or an early return that depends on its arguments.",
      companions.definition(name, undefined)?.at,
    );
  return machine.math.expr(value);
}
