import type { Expr } from "../symbolic/expr.js";
import type { Graph } from "../symbolic/graph.js";
import type { AnalyzedEquation } from "./model.js";

export function equating(graph: Graph, left: Expr, right: Expr): Pick<AnalyzedEquation, "sides" | "residual"> {
  return { sides: [left, right], residual: graph.subtract(left, right) };
}
