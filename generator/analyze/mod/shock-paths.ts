import type { Scalar } from "../../matlab/values.js";
import { joinSums } from "../../parse/chains.js";
import type { Expression, ShockEntry } from "../../parse/syntax.js";
import type { ProgramBuilder } from "./program-builder.js";

type Path = Extract<ShockEntry, { type: "path" }>;

/** Dynare takes one value for each period or range, and so reads `1 - 2` as two. Where that does not fit, a sum is one value. */
function listedValues({ context: { problems } }: ProgramBuilder, { shock, periods, values }: Path): Expression[] {
  if (values.length === periods.length) return joinSums(values, []);
  const [list, sums] = [joinSums(values, ["yes"]), joinSums(values, ["yes", "perhaps"])];
  if (periods.length > 1) return list.length === periods.length ? list : sums;
  if (sums.length > 1) return list;
  if (list.length !== periods[0].to - periods[0].from + 1) return sums;
  if (list.length > 1) {
    const message = `These are taken as ${list.length} values of ${shock.name}, one for each period, and not as one sum.`;
    problems.warning("ambiguous-values", message, list[0].at, "Write [a -b] for a list, or (a - b) for a sum.");
  }
  return list;
}

/** `var e; periods 1 4:5; values 1.2 0.9;`, where each period or range has one entry of `values`, times `scale`. */
export function pathPieces(
  program: ProgramBuilder,
  path: Path,
  scale: Scalar = 1,
  mayChange = false,
): (Path["periods"][number] & { values: Scalar[] })[] {
  const { shock, periods } = path;
  const { problems } = program.context;
  if (path.change && !mayChange)
    problems.error("syntax", `Only shocks(learnt_in=…), from period 2 on, takes ${path.change}.`, shock.at);
  const values = listedValues(program, path);
  const lists = values.map((value) =>
    program.vector(value).map((entry) => program.machine.math.multiply(scale, entry)),
  );
  // The 2003 manual lets one range take a plain list, and a list of periods take one value.
  const groups =
    periods.length === 1
      ? [lists.flat()]
      : lists.length === 1 && lists[0].length === 1
        ? periods.map(() => lists[0])
        : lists;
  if (groups.length !== periods.length) {
    problems.error(
      "invalid-value",
      `${shock.name} has ${periods.length} periods or ranges, but ${values.length} values.`,
      shock.at,
    );
    return [];
  }
  return periods.flatMap(({ from, to, at }, i) => {
    if (to < from) problems.error("invalid-value", `The range ${from}:${to} is empty.`, at);
    else if (groups[i].length !== 1 && groups[i].length !== to - from + 1) {
      problems.error(
        "invalid-value",
        `The range ${from}:${to} has ${to - from + 1} periods, but ${groups[i].length} values.`,
        at,
      );
    } else return [{ from, to, at, values: groups[i] }];
    return [];
  });
}

export function readShockPath(program: ProgramBuilder, path: Path, multiplies: boolean, scale?: Scalar): void {
  for (const { from, to, at, values } of pathPieces(program, path, scale))
    program.call(
      "setting",
      multiplies ? "multiplyShock" : "setShock",
      path.shock.name,
      from,
      to,
      values,
      program.position(at),
    );
}
