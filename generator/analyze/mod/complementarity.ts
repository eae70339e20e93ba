import type { Chain, EquationSyntax, Expression, Operator, Option } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { symbolsOf, type Expr } from "../../symbolic/expr.js";
import type { Complementarity } from "../model.js";

/** `r > -1.9`, the text of an `mcp` tag, as the tree that `⟂ r > -1.9` has. */
function parseTag({ value, at }: Option): Expression {
  const operand = (text: string): Expression =>
    text === "" || Number.isNaN(Number(text))
      ? { type: "name", name: text, at }
      : { type: "number", value: Number(text), at };
  const [first, ...more] = (value ?? "").replace(/\s+/g, "").split(/([<>])=?/);
  const rest: Chain["rest"][number][] = [];
  for (let i = 0; i < more.length; i += 2)
    rest.push({ operator: more[i] as Operator, operand: operand(more[i + 1]), at });
  return { type: "chain", first: operand(first), rest, at };
}

/** The bounds that go with an equation, from its `mcp` tag or from what follows its `⟂`. */
export function readComplementarity(
  { graph, names, problems }: Context,
  { tags, complement }: Pick<EquationSyntax, "tags" | "complement">,
  lower: (expression: Expression) => Expr,
): Complementarity | undefined {
  const tag = tags.findLast(({ name }) => name.toLowerCase() === "mcp");
  const written = complement ?? (tag && parseTag(tag));
  if (!written) return undefined;

  const { first, rest } = written.type === "chain" ? written : { first: written, rest: [] };
  const isRising = rest.every(({ operator }) => operator.startsWith("<"));
  const isOrdered = isRising || rest.every(({ operator }) => operator.startsWith(">"));
  const operands = [first, ...rest.map(({ operand }) => operand)];
  if (!isRising) operands.reverse();
  const place = operands.findIndex((operand) => operand.type === "name" && names.kindOf(operand.name) === "variable");
  const bounded = operands[place];
  if (isOrdered && bounded?.type === "name" && (operands.length === 2 || (operands.length === 3 && place === 1))) {
    const [low, high] = [-1, 1].map((side) =>
      operands[place + side] ? lower(operands[place + side]) : graph.number(side * Infinity),
    );
    const isConstant = symbolsOf([low, high]).every(({ kind }) => kind === "parameter");
    if (isConstant) return { variable: bounded.name, lower: low, upper: high, needsOption: !complement };
  }
  const form = "A bound reads like i > 0 or 0 < i < top: one variable, between numbers or parameters.";
  // Dynare reads a tag only when a solver asks for it.
  if (complement || /lmmcp|solve_algo/i.test(problems.source.text)) problems.error("syntax", form, written.at);
  else problems.warning("mcp-ignored", `This tag has no effect. ${form}`, written.at);
  return undefined;
}
