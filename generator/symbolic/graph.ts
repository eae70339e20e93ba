import type { ComparisonOperator } from "../parse/syntax.js";
import { literalValue, type Expr, type Shape, type SymbolExpr, type SymbolKind } from "./expr.js";
import type { FunctionName } from "./functions.js";

/** Longer sums are nested in groups of this size, so that no statement of the generated code is huge. */
const LONGEST_SUM = 64;

/** Arithmetic on literals is done only when the result is short: 1/3 reads better than its digits. */
const isShort = (value: number): boolean => Number.isFinite(value) && String(Math.abs(value)).length <= 10;

export const COMPARISONS: Readonly<Record<ComparisonOperator, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

function unnamed(expr: Expr): Expr {
  while (expr.op === "named") expr = expr.args[0];
  return expr;
}

/** Makes expressions, simplified as they are made, and each only once. */
export class Graph {
  private readonly nodes = new Map<string, Expr>();
  readonly zero = this.number(0);
  readonly one = this.number(1);

  number(value: number): Expr {
    if (value < 0) return this.negate(this.number(-value));
    return this.intern(`#${value}`, { op: "number", value: Math.abs(value) }, []);
  }

  symbol(kind: SymbolKind, name: string, lag = 0): SymbolExpr {
    return this.intern(`${kind} ${lag} ${name}`, { op: "symbol", kind, name, lag }, []) as SymbolExpr;
  }

  negate(a: Expr): Expr {
    if (a === this.zero) return a;
    return a.op === "negate" ? a.args[0] : this.intern(`-${a.id}`, { op: "negate" }, [a]);
  }

  /** Equal terms are merged or cancelled, and literals added up. */
  sum(terms: readonly Expr[]): Expr {
    if (terms.length === 1) return terms[0];
    const counts = new Map<Expr, number>();
    const literals = terms.map(literalValue);
    const constant = literals.reduce<number>((total, value) => total + (value ?? 0), 0);
    terms.forEach((term, i) => {
      if (term === this.zero) return;
      if (literals[i] !== undefined && isShort(constant)) return void counts.set(this.one, constant);
      const base = term.op === "negate" ? term.args[0] : term;
      counts.set(base, (counts.get(base) ?? 0) + (base === term ? 1 : -1));
    });
    const kept: Expr[] = [];
    for (const [base, count] of counts) if (count !== 0) kept.push(this.multiply(this.number(count), base));
    if (kept.length <= 1) return kept[0] ?? this.zero;
    if (kept.length <= LONGEST_SUM) return this.intern(`+${kept.map(({ id }) => id).join()}`, { op: "sum" }, kept);
    const groups: Expr[] = [];
    for (let i = 0; i < kept.length; i += LONGEST_SUM) groups.push(this.sum(kept.slice(i, i + LONGEST_SUM)));
    return this.sum(groups);
  }

  add(a: Expr, b: Expr): Expr {
    return this.sum([a, b]);
  }

  subtract(a: Expr, b: Expr): Expr {
    return this.sum([a, this.negate(b)]);
  }

  multiply(a: Expr, b: Expr): Expr {
    if (a === this.one || b === this.zero) return b;
    if (b === this.one || a === this.zero) return a;
    if (a.op === "negate") return this.negate(this.multiply(a.args[0], b));
    if (b.op === "negate") return this.negate(this.multiply(a, b.args[0]));
    if (b.op === "number" && a.op !== "number") return this.multiply(b, a);
    if (a.op === "number") {
      if (b.op === "number" && isShort(a.value * b.value)) return this.number(a.value * b.value);
      const inner = b.op === "multiply" ? b.args[0] : undefined;
      if (inner?.op === "number" && isShort(a.value * inner.value)) {
        return this.multiply(this.number(a.value * inner.value), b.args[1]);
      }
    }
    if (b.op === "divide" && b.args[0] === this.one) return this.divide(a, b.args[1]);
    const key = a.id < b.id ? `*${a.id},${b.id}` : `*${b.id},${a.id}`;
    return this.intern(key, { op: "multiply" }, [a, b]);
  }

  divide(a: Expr, b: Expr): Expr {
    if (b === this.one) return a;
    if (a.op === "negate") return this.negate(this.divide(a.args[0], b));
    if (b.op === "negate") return this.negate(this.divide(a, b.args[0]));
    if (a.op === "number" && b.op === "number") {
      if (Number.isSafeInteger(a.value / b.value)) return this.number(a.value / b.value);
    } else if (a === this.zero) return a;
    else if (a === b) return this.one;
    return this.intern(`/${a.id},${b.id}`, { op: "divide" }, [a, b]);
  }

  power(base: Expr, exponent: Expr): Expr {
    if (exponent === this.zero || base === this.one) return this.one;
    if (exponent === this.one) return base;
    return this.intern(`^${base.id},${exponent.id}`, { op: "power" }, [base, exponent]);
  }

  powerDerivative(base: Expr, exponent: Expr, order: number): Expr {
    return this.intern(`^${order}:${base.id},${exponent.id}`, { op: "power-derivative", order }, [base, exponent]);
  }

  call(name: FunctionName, ...args: Expr[]): Expr {
    if (name === "exp" && args[0] === this.zero) return this.one;
    if (name === "log" && args[0] === this.one) return this.zero;
    return this.intern(`${name}(${args.map(({ id }) => id).join()}`, { op: "call", name }, args);
  }

  compare(operator: ComparisonOperator, a: Expr, b: Expr): Expr {
    const [left, right] = [a, b].map((side) => literalValue(unnamed(side)));
    if (left !== undefined && right !== undefined) return COMPARISONS[operator](left, right) ? this.one : this.zero;
    return this.intern(`${operator}${a.id},${b.id}`, { op: "compare", operator }, [a, b]);
  }

  select(comparison: Expr, ifTrue: Expr, ifFalse: Expr): Expr {
    if (ifTrue === ifFalse || comparison === this.one) return ifTrue;
    if (comparison === this.zero) return ifFalse;
    return this.intern(`?${comparison.id},${ifTrue.id},${ifFalse.id}`, { op: "select" }, [comparison, ifTrue, ifFalse]);
  }

  named(name: string, value: Expr): Expr {
    return this.intern(`:${value.id} ${name}`, { op: "named", name }, [value]);
  }

  expectation(lag: number, value: Expr): Expr {
    return this.intern(`E${lag},${value.id}`, { op: "expectation", lag }, [value]);
  }

  /** The same operation on other arguments. */
  rebuild(expr: Expr, args: readonly Expr[]): Expr {
    if (args.every((arg, i) => arg === expr.args[i])) return expr;
    const [a, b, c] = args;
    switch (expr.op) {
      case "number":
      case "symbol":
        return expr;
      case "sum":
        return this.sum(args);
      case "negate":
        return this.negate(a);
      case "multiply":
      case "divide":
      case "power":
        return this[expr.op](a, b);
      case "power-derivative":
        return this.powerDerivative(a, b, expr.order);
      case "call":
        return this.call(expr.name, ...args);
      case "compare":
        return this.compare(expr.operator, a, b);
      case "select":
        return this.select(a, b, c);
      case "named":
        return this.named(expr.name, a);
      case "expectation":
        return this.expectation(expr.lag, a);
    }
  }

  private intern(key: string, shape: Shape, args: readonly Expr[]): Expr {
    let node = this.nodes.get(key);
    if (node === undefined) this.nodes.set(key, (node = Object.assign(shape, { id: this.nodes.size, args })));
    return node;
  }
}
