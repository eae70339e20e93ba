import type { ComparisonOperator } from "../parse/syntax.js";
import type { FunctionName } from "./functions.js";

/** `steady` is the steady-state value of a variable or a shock. Outside the model, a `helper` or an `array` is a local of
 * MATLAB code, and a `result` is a number that a command has left, with its path as JSON for a name. */
export type SymbolKind = "variable" | "shock" | "parameter" | "steady" | "helper" | "array" | "result";

export type Shape =
  /** Never negative: −2 is the negation of 2, so that signs are handled in one way. */
  | { readonly op: "number"; readonly value: number }
  | { readonly op: "symbol"; readonly kind: SymbolKind; readonly name: string; readonly lag: number }
  | { readonly op: "sum" | "negate" | "multiply" | "divide" | "power" }
  /** The derivative of this order of args[0]^args[1], in its base. */
  | { readonly op: "power-derivative"; readonly order: number }
  | { readonly op: "call"; readonly name: FunctionName }
  /** 1 if true, else 0. */
  | { readonly op: "compare"; readonly operator: ComparisonOperator }
  /** args[1] if the comparison args[0] holds, else args[2]. */
  | { readonly op: "select" }
  /** Its argument, under the name that the author gave it. */
  | { readonly op: "named"; readonly name: string }
  /** The expectation of its argument, given what is known `lag` periods from now. */
  | { readonly op: "expectation"; readonly lag: number };

/** A node of the expression graph. Equal expressions are the same object, and arguments have smaller ids. */
export type Expr = Shape & { readonly id: number; readonly args: readonly Expr[] };
export type SymbolExpr = Extract<Expr, { op: "symbol" }>;

/** Whether this is a variable or a shock: something that derivatives are taken in. */
export function varies(expr: Expr): expr is SymbolExpr & { readonly kind: "variable" | "shock" } {
  return expr.op === "symbol" && (expr.kind === "variable" || expr.kind === "shock");
}

/** The value of a literal, with its sign. */
export function literalValue(expr: Expr): number | undefined {
  if (expr.op === "number") return expr.value;
  return expr.op === "negate" && expr.args[0].op === "number" ? -expr.args[0].value : undefined;
}

/**
 * Visits each node below `root` that is not done yet, arguments first. `visit` must make its node done.
 * The walk keeps its own stack, since chains of local variables can be deeper than the call stack.
 */
export function walk(root: Expr, isDone: (expr: Expr) => boolean, visit: (expr: Expr) => void): void {
  if (isDone(root)) return;
  const stack = [root];
  const nextArgument = [0];
  while (stack.length > 0) {
    const top = stack.length - 1;
    const argument: Expr | undefined = stack[top].args[nextArgument[top]++];
    if (argument === undefined) {
      nextArgument.pop();
      visit(stack.pop()!);
    } else if (!isDone(argument)) {
      stack.push(argument);
      nextArgument.push(0);
    }
  }
}

/** A function of nodes, defined from its values at their arguments, and computed once for each node. */
export function fold<Value>(combine: (expr: Expr, args: Value[]) => Value): (root: Expr) => Value {
  const values = new Map<Expr, Value>();
  const isDone = (expr: Expr): boolean => values.has(expr);
  const valueOf = (expr: Expr): Value => values.get(expr)!;
  const visit = (expr: Expr): void => void values.set(expr, combine(expr, expr.args.map(valueOf)));
  return (root) => {
    walk(root, isDone, visit);
    return valueOf(root);
  };
}

/** Every node below the roots, once, arguments first. */
export function nodesOf(roots: Iterable<Expr>): Set<Expr> {
  const nodes = new Set<Expr>();
  const isDone = (expr: Expr): boolean => nodes.has(expr);
  const visit = (expr: Expr): void => void nodes.add(expr);
  for (const root of roots) walk(root, isDone, visit);
  return nodes;
}

export function symbolsOf(roots: Iterable<Expr>): SymbolExpr[] {
  return [...nodesOf(roots)].filter((expr) => expr.op === "symbol");
}
