import { fold, literalValue, type Expr, type SymbolExpr } from "./expr.js";
import { CHAIN_RULES } from "./functions.js";
import type { Graph } from "./graph.js";

/** The nonzero first derivatives of an expression, by symbol. */
export type Gradient = ReadonlyMap<SymbolExpr, Expr>;

const CONSTANT: Gradient = new Map();

/** Sums this short are opened when they are added up, so that their terms can merge. */
const SHORT_SUM = 8;

function addUp(g: Graph, terms: readonly Expr[]): Expr {
  const nonzero = terms.filter((term) => term !== g.zero);
  if (nonzero.length <= 1) return nonzero[0] ?? g.zero;
  return g.sum(nonzero.flatMap((term) => (term.op === "sum" && term.args.length <= SHORT_SUM ? term.args : [term])));
}

/** (a/b)′. Where b is cⁿ this divides by cⁿ⁺¹, not by c²ⁿ, which would soon overflow in higher derivatives. */
function quotientRule(g: Graph, [a, b]: readonly Expr[], [da, db]: Expr[], derive: (expr: Expr) => Expr): Expr {
  const n = b.op === "power" ? literalValue(b.args[1]) : undefined;
  const [top, bottom] =
    n === undefined
      ? [g.multiply(a, db), g.power(b, g.number(2))]
      : [g.multiply(g.number(n), g.multiply(a, derive(b.args[0]))), g.power(b.args[0], g.number(n + 1))];
  return addUp(g, [g.divide(da, b), g.negate(g.divide(top, bottom))]);
}

function powerRule(g: Graph, power: Expr, [dx, dp]: Expr[], guarded: boolean): Expr {
  const [x, p] = power.args;
  const slope =
    guarded && literalValue(p) === undefined
      ? g.powerDerivative(x, p, 1)
      : g.multiply(p, g.power(x, addUp(g, [p, g.negate(g.one)])));
  return addUp(g, [g.multiply(dx, slope), g.multiply(g.multiply(dp, g.call("log", x)), power)]);
}

/**
 * Returns the function that gives an expression's gradient in the symbols that vary. Gradients are sparse and shared between nodes, so the
 * work follows the number of nonzero derivatives. The "higher" stage is for derivatives of derivatives, to any order:
 * there a parameter in an exponent can make a factor 0 where the power is infinite, and the product must be 0.
 */
export function createDifferentiator(
  g: Graph,
  isVarying: (symbol: SymbolExpr) => boolean,
  stage: "first" | "higher" = "first",
): (expr: Expr) => Gradient {
  function derivative(expr: Expr, symbol: SymbolExpr, gradients: Gradient[]): Expr {
    const slopes = gradients.map((gradient) => gradient.get(symbol) ?? g.zero);
    const [a, b] = expr.args;
    const [da, db, dc] = slopes;
    switch (expr.op) {
      case "negate":
        return g.negate(da);
      case "multiply":
        return addUp(g, [g.multiply(da, b), g.multiply(a, db)]);
      case "divide":
        return quotientRule(g, expr.args, slopes, (inner) => gradientOf(inner).get(symbol) ?? g.zero);
      case "power":
        return powerRule(g, expr, slopes, stage === "higher" && gradients[1].size === 0);
      case "power-derivative":
        if (db !== g.zero) throw new Error("A guarded power has no derivative in its exponent.");
        return g.multiply(da, g.powerDerivative(a, b, expr.order + 1));
      case "select":
        return g.select(a, db, dc);
      case "call":
        if (expr.name === "logRatio") return addUp(g, [g.divide(da, a), g.negate(g.divide(db, b))]);
        if (expr.name === "polygamma") return g.multiply(da, g.call("polygamma", a, g.add(b, g.one)));
        if (expr.name === "modulo") return addUp(g, [da, g.negate(g.multiply(db, g.call("floor", g.divide(a, b))))]);
        if (expr.name === "element") throw new Error("An array of generated code has no derivative.");
        // At a tie, max and min follow their second argument, as Dynare does.
        if (expr.name === "max") return g.select(g.compare(">", a, b), da, db);
        if (expr.name === "min") return g.select(g.compare("<", a, b), da, db);
        return CHAIN_RULES[expr.name](g, a, da, expr);
      default:
        throw new Error(`No rule differentiates "${expr.op}".`);
    }
  }

  const gradientOf = fold<Gradient>((expr, gradients) => {
    if (expr.op === "symbol" && isVarying(expr)) return new Map([[expr, g.one]]);
    if (expr.op === "compare" || gradients.every(({ size }) => size === 0)) return CONSTANT;
    if (expr.op === "named") {
      return new Map([...gradients[0]].map(([symbol, slope]) => [symbol, slope === expr.args[0] ? expr : slope]));
    }
    const terms = new Map<SymbolExpr, Expr[]>();
    for (const gradient of gradients) {
      for (const [symbol, slope] of gradient) {
        if (terms.has(symbol)) terms.get(symbol)!.push(slope);
        else terms.set(symbol, [slope]);
      }
    }
    const gradient = new Map<SymbolExpr, Expr>();
    for (const [symbol, slopes] of terms) {
      const slope = expr.op === "sum" ? addUp(g, slopes) : derivative(expr, symbol, gradients);
      if (slope !== g.zero) gradient.set(symbol, slope);
    }
    return gradient;
  });
  return gradientOf;
}
