import type { Expression, ShockEntry } from "../../parse/syntax.js";
import type { Expr } from "../../symbolic/expr.js";
import { asVector } from "../matlab/values.js";
import type { ProgramBuilder } from "./program-builder.js";

/** One value, or the elements of a MATLAB vector. */
function elementsOf(program: ProgramBuilder, value: Expression): readonly Expr[] {
  const isHelper = value.type === "name" && program.context.names.kindOf(value.name) === undefined;
  const vector = isHelper ? program.workspace.get(value.name) : undefined;
  return vector === undefined ? [program.value(value)] : asVector(vector).elements;
}

/** `var e; periods 1 4:5; values 1.2 0.9;`, where each period or range has one entry of `values`. */
export function readShockPath(
  program: ProgramBuilder,
  { shock, periods, values }: Extract<ShockEntry, { type: "path" }>,
  multiplies: boolean,
): void {
  const { problems } = program.context;
  const lists = values.map((value) => elementsOf(program, value));
  // The 2003 manual lets one range take a plain list, and a list of periods take one value.
  const groups =
    periods.length === 1
      ? [lists.flat()]
      : lists.length === 1 && lists[0].length === 1
        ? periods.map(() => lists[0])
        : lists;
  if (groups.length !== periods.length) {
    return problems.error(
      "invalid-value",
      `${shock.name} has ${periods.length} periods or ranges, but ${values.length} values.`,
      shock.at,
    );
  }
  periods.forEach(({ from, to, at }, i) => {
    if (to < from) problems.error("invalid-value", `The range ${from}:${to} is empty.`, at);
    else if (groups[i].length !== 1 && groups[i].length !== to - from + 1) {
      problems.error(
        "invalid-value",
        `The range ${from}:${to} has ${to - from + 1} periods, but ${groups[i].length} values.`,
        at,
      );
    }
    program.call(
      "setting",
      multiplies ? "multiplyShock" : "setShock",
      shock.name,
      from,
      to,
      groups[i],
      program.position(at),
    );
  });
}
