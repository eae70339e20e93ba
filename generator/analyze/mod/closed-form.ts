import type { ClosedFormBlock } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { Expr } from "../../symbolic/expr.js";
import { lowerExpression, type Scope } from "../lower.js";
import type { ClosedFormValue } from "../model.js";

/** Reads `steady_state_model`, whose assignments run in order and may set parameters and temporaries. */
export function readClosedForm(context: Context, blocks: readonly ClosedFormBlock[]): ClosedFormValue[] | undefined {
  if (blocks.length === 0) return undefined;
  const { graph: g, names, problems } = context;
  const assigned = new Map<string, Expr>();
  const scope: Scope = {
    name({ name }) {
      const kind = names.kindOf(name);
      return assigned.get(name) ?? (kind === "parameter" || kind === "shock" ? g.symbol(kind, name) : undefined);
    },
    unknown(name) {
      if (names.kindOf(name.name) === undefined) return names.reportUndeclared(name, assigned.keys());
      problems.error("misplaced-name", `${name.name} is used before steady_state_model gives it a value.`, name.at);
    },
  };

  for (const { name, value, at } of blocks.flatMap(({ entries }) => entries)) {
    if (names.kindOf(name) === "shock") {
      problems.error("misplaced-name", `${name} is a shock, which steady_state_model cannot set.`, at, "Use initval.");
    }
    assigned.set(name, g.named(name, lowerExpression(context, scope, value)));
  }
  return [...assigned].flatMap(([name, value]) => {
    const kind = names.kindOf(name);
    return kind === undefined ? [] : [{ target: g.symbol(kind, name), value }];
  });
}
