import * as runtimeFunctions from "../../runtime/core/functions.js";
import { fold, type Expr, type SymbolExpr } from "./expr.js";
import { COMPARISONS } from "./graph.js";

const FUNCTIONS = {
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Reflect.get(Math, name)])),
  ...runtimeFunctions,
} as unknown as Record<string, (...args: number[]) => number>;

/** The value of one operation, from the values of its arguments. */
function apply(expr: Exclude<Expr, SymbolExpr>, args: number[]): number {
  const [a, b, c] = args;
  switch (expr.op) {
    case "number":
      return expr.value;
    case "sum":
      return args.reduce((total, term) => total + term);
    case "negate":
      return -a;
    case "multiply":
      return a * b;
    case "divide":
      return a / b;
    case "power":
      return a ** b;
    case "power-derivative":
      return runtimeFunctions.powerDerivative(a, b, expr.order);
    case "call":
      return FUNCTIONS[expr.name](...args);
    case "compare":
      return Number(COMPARISONS[expr.operator](a, b));
    case "select":
      return a ? b : c;
    case "named":
    case "expectation":
      return a;
  }
}

/**
 * The values of nodes, or undefined where a symbol has none. This serves constants at compile time, and messages that
 * look inside an equation. Results come from generated code alone.
 */
export function valuesOf(
  valueOfSymbol: (symbol: SymbolExpr) => number | undefined,
): (expr: Expr) => number | undefined {
  return fold<number | undefined>((expr, args) => {
    if (expr.op === "symbol") return valueOfSymbol(expr);
    return args.includes(undefined) ? undefined : apply(expr, args as number[]);
  });
}
