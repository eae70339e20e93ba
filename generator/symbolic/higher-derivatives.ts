import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Position } from "../../runtime/core/model.js";
import { LIMITS, figure } from "../parse/limits.js";
import { createDifferentiator, type Gradient } from "./differentiate.js";
import { varies, type Expr, type SymbolExpr } from "./expr.js";
import type { Graph } from "./graph.js";

export interface HigherDerivative {
  /** What it is taken in, by rising column. */
  readonly symbols: readonly SymbolExpr[];
  readonly columns: readonly number[];
  readonly value: Expr;
}

interface Differentiable {
  readonly graph: Graph;
  readonly gradientOf: (expr: Expr) => Gradient;
  readonly equations: readonly { readonly residual: Expr; readonly description: Position }[];
}

/** For each order from 1, and each equation: its nonzero derivatives, each symmetric entry once. */
export function derivativesByOrder(
  { graph, gradientOf, equations }: Differentiable,
  order: number,
  columnOf: (symbol: SymbolExpr) => number,
  isVarying: (symbol: SymbolExpr) => boolean = varies,
): HigherDerivative[][][] {
  const higherGradientOf = createDifferentiator(graph, isVarying, "higher");
  const orders: HigherDerivative[][][] = [];
  let count = 0;

  function extend(
    { symbols, columns, value }: HigherDerivative,
    differentiate: (expr: Expr) => Gradient,
    row: number,
  ): HigherDerivative[] {
    const gradient = differentiate(value);
    if ((count += gradient.size) > LIMITS.derivatives) {
      const message = `The model has more than ${figure(LIMITS.derivatives)} derivatives up to order ${columns.length + 1}.`;
      const hint = "Give a long sum inside a nonlinear function a variable of its own.";
      throw new SaddlepathError("limit", message, { at: equations[row].description, hint });
    }
    return [...gradient]
      .map(([symbol, slope]) => ({
        symbols: [...symbols, symbol],
        columns: [...columns, columnOf(symbol)],
        value: slope,
      }))
      .filter((next) => next.columns.at(-1)! >= (columns.at(-1) ?? -Infinity))
      .sort((a, b) => a.columns.at(-1)! - b.columns.at(-1)!);
  }

  let rows: HigherDerivative[][] = equations.map(({ residual }) => [{ symbols: [], columns: [], value: residual }]);
  while (orders.length < order) {
    const differentiate = orders.length === 0 ? gradientOf : higherGradientOf;
    orders.push((rows = rows.map((entries, row) => entries.flatMap((entry) => extend(entry, differentiate, row)))));
  }
  return orders;
}
