import { fold, varies, type Expr, type SymbolExpr } from "./expr.js";
import type { Graph } from "./graph.js";

export type Transform = (expr: Expr) => Expr;

export function substitute(g: Graph, replace: (symbol: SymbolExpr) => Expr): Transform {
  return fold((expr, args) => (expr.op === "symbol" ? replace(expr) : g.rebuild(expr, args)));
}

/** The same expression, `periods` later. A local variable loses its name, which stood for the unshifted value. */
export function shift(g: Graph, root: Expr, periods: number): Expr {
  if (periods === 0) return root;
  return fold<Expr>((expr, args) => {
    if (varies(expr)) return g.symbol(expr.kind, expr.name, expr.lag + periods);
    if (expr.op === "expectation") return g.expectation(expr.lag + periods, args[0]);
    return expr.op === "named" && args[0] !== expr.args[0] ? args[0] : g.rebuild(expr, args);
  })(root);
}

/** An expression's value when nothing changes over time. `steady` gives the node for each variable and shock. */
export function longRun(g: Graph, steady: (symbol: SymbolExpr) => Expr): Transform {
  return fold((expr, args) => {
    if (expr.op === "symbol") return varies(expr) || expr.kind === "steady" ? steady(expr) : expr;
    return expr.op === "expectation" ? args[0] : g.rebuild(expr, args);
  });
}
