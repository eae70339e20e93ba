import * as runtimeFunctions from "../../runtime/core/functions.js";
import type { ComparisonOperator } from "../parse/syntax.js";
import { literalValue, type Expr } from "../symbolic/expr.js";
import type { FunctionName } from "../symbolic/functions.js";
import { COMPARISONS, type Graph } from "../symbolic/graph.js";
import { Beyond, type Scalar } from "./values.js";

/** MATLAB would go on with a complex number where these give NaN. */
const COMPLEX_OUTSIDE_DOMAIN = new Set(["sqrt", "log", "log10", "asin", "acos", "acosh", "atanh"]);

const NUMERIC = {
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Reflect.get(Math, name)])),
  ...runtimeFunctions,
} as unknown as Record<string, (...args: number[]) => number>;

/** A list up to this long is joined from the left, as it is written. */
const SHORT_LIST = 16;

function requireReal(result: number, ...args: number[]): number {
  if (Number.isNaN(result) && !args.some(Number.isNaN)) throw new Beyond("complex numbers");
  return result;
}

/** Operations on single numbers: done now where they are known, and otherwise left to the generated code. */
export class Arithmetic {
  /** A root of a polynomial is NaN if it is complex, and its parts are kept here. */
  readonly complexParts = new Map<Scalar, readonly [re: Scalar, im: Scalar]>();

  constructor(readonly graph: Graph) {}

  expr(element: Scalar): Expr {
    return typeof element === "number" ? this.graph.number(element) : element;
  }

  add = this.binary(
    (a, b) => a + b,
    (a, b) => this.graph.sum([...(a.op === "sum" ? a.args : [a]), b]),
  );
  subtract = (a: Scalar, b: Scalar): Scalar => this.add(a, this.negate(b));
  multiply = this.binary(
    (a, b) => a * b,
    (a, b) => this.graph.multiply(a, b),
  );
  divide = this.binary(
    (a, b) => a / b,
    (a, b) => this.graph.divide(a, b),
  );
  power = this.binary(
    (a, b) => (a === 1 ? 1 : requireReal(a ** b, a, b)),
    (a, b) => this.graph.power(a, b),
  );

  negate(a: Scalar): Scalar {
    return typeof a === "number" ? -a : this.graph.negate(a);
  }

  call(name: FunctionName, ...args: Scalar[]): Scalar {
    const parts = name === "abs" && this.complexParts.get(args[0]);
    if (parts) return this.call("sqrt", this.sum(parts.map((part) => this.power(part, 2))));
    if (!args.every((arg) => typeof arg === "number"))
      return this.graph.call(name, ...args.map((arg) => this.expr(arg)));
    const result = NUMERIC[name](...args);
    return COMPLEX_OUTSIDE_DOMAIN.has(name) ? requireReal(result, ...args) : result;
  }

  compare(operator: ComparisonOperator, a: Scalar, b: Scalar): Scalar {
    // MATLAB orders complex numbers by their real parts.
    if (operator !== "==" && operator !== "!=") [a, b] = [a, b].map((side) => this.complexParts.get(side)?.[0] ?? side);
    if (typeof a === "number" && typeof b === "number") return Number(COMPARISONS[operator](a, b));
    return this.graph.compare(operator, this.expr(a), this.expr(b));
  }

  /** 1 where the number is not 0. */
  truth(a: Scalar): Scalar {
    return typeof a === "object" && a.op === "compare" ? a : this.compare("!=", a, 0);
  }

  not(a: Scalar): Scalar {
    if (typeof a === "object" && a.op === "compare" && (a.operator === "==" || a.operator === "!="))
      return this.compare(a.operator === "==" ? "!=" : "==", a.args[0], a.args[1]);
    return this.compare("==", a, 0);
  }

  choose(condition: Scalar, ifTrue: Scalar, ifFalse: Scalar): Scalar {
    if (typeof condition === "number") return condition === 0 ? ifFalse : ifTrue;
    return this.plain(this.graph.select(this.truth(condition) as Expr, this.expr(ifTrue), this.expr(ifFalse)));
  }

  and = (a: Scalar, b: Scalar): Scalar => (b === 1 ? this.truth(a) : this.choose(a, this.truth(b), 0));
  or = (a: Scalar, b: Scalar): Scalar => (b === 0 ? this.truth(a) : this.choose(a, 1, this.truth(b)));

  /** Joins neighbours in pairs, so that the expression of a long list stays shallow. */
  reduce(elements: readonly Scalar[], join: (a: Scalar, b: Scalar) => Scalar, start: Scalar): Scalar {
    if (elements.length <= SHORT_LIST || elements.every((element) => typeof element === "number"))
      return elements.length === 0 ? start : elements.reduce(join);
    const half = elements.length >> 1;
    return join(this.reduce(elements.slice(0, half), join, start), this.reduce(elements.slice(half), join, start));
  }

  sum(elements: readonly Scalar[]): Scalar {
    return this.reduce(elements, this.add, 0);
  }

  private plain(expr: Expr): Scalar {
    return literalValue(expr) ?? expr;
  }

  private binary(
    now: (a: number, b: number) => number,
    later: (a: Expr, b: Expr) => Expr,
  ): (a: Scalar, b: Scalar) => Scalar {
    return (a, b) =>
      typeof a === "number" && typeof b === "number" ? now(a, b) : this.plain(later(this.expr(a), this.expr(b)));
  }
}
