import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { substitute } from "../../symbolic/transform.js";
import { mapEquations, type Rewrite } from "./rewrite.js";

/** A predetermined variable is decided one period before it is dated. */
export const redatePredetermined =
  (names: ReadonlySet<string>): Rewrite =>
  ({ graph }, draft) => {
    const redate = (symbol: SymbolExpr): Expr =>
      symbol.kind === "variable" && names.has(symbol.name)
        ? graph.symbol("variable", symbol.name, symbol.lag - 1)
        : symbol;
    return names.size === 0 ? draft : mapEquations(draft, substitute(graph, redate));
  };
