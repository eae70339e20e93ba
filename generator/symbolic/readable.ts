import type { ComparisonOperator } from "../parse/syntax.js";
import { fold, literalValue, symbolsOf, varies, type Expr } from "./expr.js";
import { Graph } from "./graph.js";

const OPPOSITES: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  "<": ">=",
  ">": "<=",
  "<=": ">",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

/** Local variables are written out while the formula stays below this many nodes. */
const LONGEST_EXPANSION = 300;

/**
 * Returns a function that rewrites an expression as a person would write it: one fraction for each product, with numbers
 * and parameters first, equal factors merged, and no operation that a model file lacks.
 */
export function createTidier(): (expr: Expr) => Expr {
  const g = new Graph();
  const expandedSize = fold<number>((_, sizes) => sizes.reduce((a, b) => a + b, 1));

  function sum(terms: readonly Expr[]): Expr {
    const open = (term: Expr): readonly Expr[] => {
      if (term.op === "negate" && term.args[0].op === "sum") return open(term.args[0]).map((inner) => g.negate(inner));
      return term.op === "sum" ? term.args.flatMap(open) : [term];
    };
    const merged = g.sum(terms.flatMap(open));
    const first = merged.op === "sum" ? merged.args.findIndex(({ op }) => op !== "negate") : 0;
    return first > 0 ? g.sum([merged.args[first], ...merged.args.toSpliced(first, 1)]) : merged;
  }

  function product(above: readonly Expr[], below: readonly Expr[] = []): Expr {
    const exponents = new Map<Expr, Expr[]>();
    const numbers = { above: 1, below: 1 };
    function collect(factor: Expr, isAbove: boolean): void {
      const [a, b] = factor.args;
      if (factor.op === "number") numbers[isAbove ? "above" : "below"] *= factor.value;
      else if (factor.op === "negate") {
        numbers.above *= -1;
        collect(a, isAbove);
      } else if (factor.op === "multiply" || factor.op === "divide") {
        collect(a, isAbove);
        collect(b, isAbove === (factor.op === "multiply"));
      } else {
        const [base, exponent] = factor.op === "power" ? [a, b] : [factor, g.one];
        exponents.set(base, [...(exponents.get(base) ?? []), isAbove ? exponent : g.negate(exponent)]);
      }
    }
    above.forEach((factor) => collect(factor, true));
    below.forEach((factor) => collect(factor, false));
    const ratio = numbers.above / numbers.below;
    const [top, bottom] = Number.isInteger(ratio)
      ? [[g.number(ratio)], []]
      : [[g.number(numbers.above)], [g.number(numbers.below)]];
    const rank = (base: Expr): number => (symbolsOf([base]).some(varies) ? 1 : 0);
    for (const [base, parts] of [...exponents].sort(([a], [b]) => rank(a) - rank(b))) {
      const exponent = sum(parts);
      const isBelow =
        parts.length === 1 && exponent.op === "negate" && (below.length > 0 || literalValue(exponent) !== undefined);
      if (isBelow || (literalValue(exponent) ?? 0) < 0) bottom.push(g.power(base, g.negate(exponent)));
      else top.push(g.power(base, exponent));
    }
    const [numerator, denominator] = [top, bottom].map((factors) => factors.reduce((a, b) => g.multiply(a, b), g.one));
    return g.divide(numerator, denominator);
  }

  const tidier = (keepsNames: boolean): ((expr: Expr) => Expr) =>
    fold<Expr>((expr, args) => {
      const [a, b, c] = args;
      switch (expr.op) {
        case "number":
          return g.number(expr.value);
        case "symbol":
          return g.symbol(expr.kind, expr.name, expr.lag);
        case "named":
          return keepsNames ? g.named(expr.name, a) : a;
        case "sum":
          return sum(args);
        case "multiply":
          return product(args);
        case "divide":
          return product([a], [b]);
        case "power-derivative": {
          const less = (k: number): Expr => sum([b, g.number(-k)]);
          return product([...Array.from({ length: expr.order }, (_, k) => less(k)), g.power(a, less(expr.order))]);
        }
        case "select": {
          const otherwise =
            a.op === "compare" ? g.compare(OPPOSITES[a.operator], a.args[0], a.args[1]) : g.subtract(g.one, a);
          return sum([product([a, b]), product([otherwise, c])]);
        }
        case "call":
          return expr.name === "logRatio" ? g.call("log", product([a], [b])) : g.call(expr.name, ...args);
        default:
          return g.rebuild(expr, args);
      }
    });
  const [expanded, named] = [tidier(false), tidier(true)];
  return (expr) => (expandedSize(expr) <= LONGEST_EXPANSION ? expanded : named)(expr);
}
