import { strongComponents } from "../../runtime/core/components.js";
import { matchEquations } from "../../runtime/core/matching.js";
import type { StaticBlock } from "../../runtime/core/model.js";
import type { Gradient } from "../symbolic/differentiate.js";
import { symbolsOf, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import type { AnalyzedEquation } from "./model.js";

/** The block-triangular form of the long-run model, in the order of solution. */
export function findStaticBlocks(
  variables: readonly string[],
  equations: readonly AnalyzedEquation[],
  gradientOf: (expr: Expr) => Gradient,
): StaticBlock[] {
  const indexOf = new Map(variables.map((name, index) => [name, index]));
  const indices = (symbols: SymbolExpr[]): number[] =>
    symbols.filter(({ kind }) => kind === "variable").map(({ name }) => indexOf.get(name)!);
  const variableOf = matchEquations(
    equations.map(({ residual }) => indices([...gradientOf(residual).keys()])),
    variables.length,
  );

  // A unit root leaves equations and variables unmatched. They are paired at will, and kept together in one block.
  const matched = new Set(variableOf);
  const free = variables.map((_, index) => index).filter((index) => !matched.has(index));
  const unmatched = equations.map((_, index) => index).filter((index) => variableOf[index] < 0);
  unmatched.forEach((equation, i) => (variableOf[equation] = free[i]));
  const equationOf = new Int32Array(variables.length);
  variableOf.forEach((variable, equation) => (equationOf[variable] = equation));

  // An equation also waits for a variable that has no derivative in it, such as one inside a comparison.
  const needs = equations.map(({ residual }) => indices(symbolsOf([residual])).map((variable) => equationOf[variable]));
  unmatched.forEach((equation, i) => needs[equation].push(unmatched[(i + 1) % unmatched.length]));
  return strongComponents(needs).map((block) => ({
    equations: block,
    variables: block.map((equation) => variableOf[equation]).sort((a, b) => a - b),
  }));
}
