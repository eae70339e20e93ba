import { strongComponents } from "../../../runtime/core/components.js";
import type { Instruction } from "../../matlab/code.js";
import type { ParameterEntry } from "../../parse/solvedsge.js";
import type { Context } from "../../symbolic/context.js";
import { symbolsOf } from "../../symbolic/expr.js";
import { lowerExpression, type Scope } from "../lower.js";

/** Julia's constants, for names that the file does not declare. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["ℯ", Math.E],
]);

/** The assignments of the parameters that have a value, each after those that it is defined from. */
export function readParameters(context: Context, entries: readonly ParameterEntry[]): Instruction[] {
  const { graph, names, problems } = context;
  const scope: Scope = {
    name({ name }) {
      const kind = names.kindOf(name);
      if (kind === "parameter") return graph.symbol(kind, name);
      return kind === undefined && CONSTANTS.has(name) ? graph.number(CONSTANTS.get(name)!) : undefined;
    },
    unknown: (name) => void names.require(name, ["parameter"], "a parameter's value"),
  };
  const values = entries.map(({ value }) => value && lowerExpression(context, scope, value));
  const placeOf = new Map(entries.map(({ name }, place) => [name, place]));
  const needs = values.map((value) => symbolsOf(value ? [value] : []).map(({ name }) => placeOf.get(name)!));
  return strongComponents(needs).flatMap((group): Instruction[] => {
    const [{ name, at }, value] = [entries[group[0]], values[group[0]]];
    if (group.length > 1 || needs[group[0]].includes(group[0])) {
      problems.error(
        "invalid-value",
        `These parameters are defined in a circle: ${group.map((place) => entries[place].name).join(", ")}.`,
        at,
      );
    }
    return value ? [{ type: "assign", target: graph.symbol("parameter", name), value }] : [];
  });
}
