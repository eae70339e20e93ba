// What the grammars' actions share.

import type { Chain, Expression, ListItem } from "./syntax.js";

/** Operands joined by operators of one precedence; a single one stands for itself. */
export function chain(first: Expression, rest: Chain["rest"]): Expression {
  return rest.length === 0 ? first : { type: "chain", first, rest, at: first.at };
}

export function signed(signs: readonly (string | null)[], operand: Expression, at: number): Expression {
  return signs.filter((sign) => sign === "-").length % 2 === 0 ? operand : { type: "negation", operand, at };
}

/** The list, with each item that `joins` in one of these ways added to the one before it. */
export function joinSums(items: readonly ListItem[], ways: readonly ListItem["joins"][]): Expression[] {
  const sums: Expression[][] = [];
  for (const { value, joins } of items) {
    if (sums.length > 0 && ways.includes(joins)) sums.at(-1)!.push(value);
    else sums.push([value]);
  }
  return sums.map(([first, ...rest]) =>
    chain(
      first,
      rest.map((operand) => ({ operator: "+", operand, at: operand.at })),
    ),
  );
}
