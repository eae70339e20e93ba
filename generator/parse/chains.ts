// What the grammars' actions share.

interface Node {
  readonly at: number;
}

/** Operands joined by operators of one precedence; a single one stands for itself. */
export function chain(first: Node, rest: readonly object[]): object {
  return rest.length === 0 ? first : { type: "chain", first, rest, at: first.at };
}

export function signed(signs: readonly (string | null)[], operand: Node, at: number): object {
  return signs.filter((sign) => sign === "-").length % 2 === 0 ? operand : { type: "negation", operand, at };
}
