import type { Expr } from "./expr.js";
import type { Graph } from "./graph.js";

/** The chain rule for one function: its derivative, given its argument x, the derivative of x, and the call itself. */
type ChainRule = (g: Graph, x: Expr, dx: Expr, call: Expr) => Expr;

const square = (g: Graph, x: Expr): Expr => g.power(x, g.number(2));
const gaussian = (g: Graph, x: Expr): Expr =>
  g.multiply(g.number(2 / Math.sqrt(Math.PI)), g.call("exp", g.negate(square(g, x))));
const arcsine: ChainRule = (g, x, dx) => g.divide(dx, g.call("sqrt", g.subtract(g.one, square(g, x))));

/** Every function of one argument. */
export const CHAIN_RULES: Record<UnaryFunction, ChainRule> = {
  exp: (g, _, dx, call) => g.multiply(dx, call),
  log: (g, x, dx) => g.divide(dx, x),
  log10: (g, x, dx) => g.divide(dx, g.multiply(x, g.call("log", g.number(10)))),
  sqrt: (g, _, dx, call) => g.divide(dx, g.multiply(g.number(2), call)),
  cbrt: (g, _, dx, call) => g.divide(dx, g.multiply(g.number(3), square(g, call))),
  abs: (g, x, dx) => g.multiply(dx, g.call("sign", x)),
  sign: (g) => g.zero,
  floor: (g) => g.zero,
  sin: (g, x, dx) => g.multiply(dx, g.call("cos", x)),
  cos: (g, x, dx) => g.negate(g.multiply(dx, g.call("sin", x))),
  tan: (g, _, dx, call) => g.multiply(dx, g.add(g.one, square(g, call))),
  asin: arcsine,
  acos: (g, x, dx, call) => g.negate(arcsine(g, x, dx, call)),
  atan: (g, x, dx) => g.divide(dx, g.add(g.one, square(g, x))),
  sinh: (g, x, dx) => g.multiply(dx, g.call("cosh", x)),
  cosh: (g, x, dx) => g.multiply(dx, g.call("sinh", x)),
  tanh: (g, _, dx, call) => g.multiply(dx, g.subtract(g.one, square(g, call))),
  asinh: (g, x, dx) => g.divide(dx, g.call("sqrt", g.add(square(g, x), g.one))),
  acosh: (g, x, dx) => g.divide(dx, g.call("sqrt", g.subtract(square(g, x), g.one))),
  atanh: (g, x, dx) => g.divide(dx, g.subtract(g.one, square(g, x))),
  erf: (g, x, dx) => g.multiply(dx, gaussian(g, x)),
  erfc: (g, x, dx) => g.negate(g.multiply(dx, gaussian(g, x))),
  normcdf: (g, x, dx) => g.multiply(dx, g.call("normpdf", x)),
  normpdf: (g, x, dx, call) => g.negate(g.multiply(g.multiply(dx, x), call)),
  gammaFunction: (g, x, dx, call) => g.multiply(dx, g.multiply(call, g.call("polygamma", x, g.zero))),
  logGamma: (g, x, dx) => g.multiply(dx, g.call("polygamma", x, g.zero)),
  normalQuantile: (g, _, dx, call) => g.divide(dx, g.call("normpdf", call)),
};

// prettier-ignore
type UnaryFunction =
  | "exp" | "log" | "log10" | "sqrt" | "cbrt" | "abs" | "sign" | "floor" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan"
  | "sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" | "erf" | "erfc" | "normcdf" | "normpdf"
  | "gammaFunction" | "logGamma" | "normalQuantile";

export type FunctionName = UnaryFunction | "max" | "min" | "logRatio" | "polygamma" | "modulo" | "element";

/** Dynare's own. MATLAB code reaches the others. */
export const FUNCTION_NAMES: readonly string[] = [
  ...Object.keys(CHAIN_RULES).filter((name) => name === name.toLowerCase()),
  "ln",
  "max",
  "min",
];

/** The numbers of arguments that a function of the language takes; none for a name that is not one. */
export function aritiesOf(name: string): readonly number[] {
  if (name === "max" || name === "min") return [2];
  if (name === "normcdf" || name === "normpdf") return [1, 3];
  return FUNCTION_NAMES.includes(name) ? [1] : [];
}

/** A call as the language writes it, with one of `aritiesOf(name)` arguments. */
export function applyFunction(g: Graph, name: string, args: readonly Expr[]): Expr {
  if (args.length < 3) return g.call(name === "ln" ? "log" : (name as FunctionName), ...args);
  const [x, mean, deviation] = args;
  const standard = g.call(name as FunctionName, g.divide(g.subtract(x, mean), deviation));
  return name === "normpdf" ? g.divide(standard, deviation) : standard;
}
