import type { Kink } from "../../runtime/core/model.js";
import { fold, nodesOf, varies, type Expr } from "./expr.js";

const KINKED_CALLS = ["max", "min", "abs", "sign", "floor"] as const;

export function kinkOf(expr: Expr): Kink["operation"] | undefined {
  if (expr.op === "compare") return "comparison";
  return expr.op === "call" ? KINKED_CALLS.find((name) => name === expr.name) : undefined;
}

/** Whether the node is a step function of its arguments: its derivative is 0, yet it moves with them. */
export function isJump(expr: Expr): boolean {
  const kink = kinkOf(expr);
  return kink === "comparison" || kink === "sign" || kink === "floor";
}

/** Returns the function that lists the corners and jumps which a variable or a shock can reach in an expression. */
export function createKinkFinder(): (root: Expr) => Kink["operation"][] {
  const moves = fold<boolean>((expr, inner) => varies(expr) || inner.includes(true));
  const isReached = (expr: Expr): boolean => kinkOf(expr) !== undefined && moves(expr);
  const hasKink = fold<boolean>((expr, inner) => inner.includes(true) || isReached(expr));
  return (root) =>
    hasKink(root) ? [...new Set([...nodesOf([root])].filter(isReached).map((node) => kinkOf(node)!))] : [];
}
