import type { AnalyzedEquation } from "../analyze/model.js";
import type { Gradient } from "../symbolic/differentiate.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";
import { timedName } from "../symbolic/print.js";
import type { Layout } from "./layout.js";
import type { OutputGroup } from "./schedule.js";

const LONGEST_QUOTE = 1000;
const LONGEST_LABEL = 40;

const shorten = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length)}…` : text);

/** `Euler`, or `equation 3` for one with no name. */
export function equationLabel({ description }: AnalyzedEquation, row: number): string {
  return description.name ? shorten(description.name, LONGEST_LABEL) : `equation ${row + 1}`;
}

export function equationHeading({ description: { name, text, line } }: AnalyzedEquation, row: number): string[] {
  return [`Equation ${row + 1}${name ? `, ${name}` : ""} (line ${line})`, shorten(text, LONGEST_QUOTE)];
}

export function residualGroups(equations: readonly AnalyzedEquation[]): OutputGroup[] {
  return equations.map((equation, row) => ({
    heading: equationHeading(equation, row),
    outputs: [{ place: { vector: "out", index: row }, value: equation.residual }],
  }));
}

export interface Derivative {
  readonly symbol: SymbolExpr;
  readonly column: number;
  readonly value: Expr;
}

/** The entries of a gradient that are columns of `vector`, in rising order. */
export function inColumnOrder(gradient: Gradient, layout: Layout, vector: string): Derivative[] {
  const derivatives: Derivative[] = [];
  for (const [symbol, value] of gradient) {
    const place = layout.placeOf(symbol);
    if (place.vector === vector) derivatives.push({ symbol, column: place.index, value });
  }
  return derivatives.sort((a, b) => a.column - b.column);
}

/** A group for each equation, which writes its derivatives after those of the equations before it. */
export function jacobianGroups(equations: readonly AnalyzedEquation[], rows: readonly Derivative[][]): OutputGroup[] {
  let entry = 0;
  return equations.map((equation, row) => ({
    heading: equationHeading(equation, row),
    outputs: rows[row].map(({ symbol, value }) => ({
      place: { vector: "out", index: entry++ },
      value,
      label: `∂ ${equationLabel(equation, row)} / ∂ ${timedName(symbol)}`,
    })),
  }));
}
