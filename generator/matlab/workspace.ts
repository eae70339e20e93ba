import { LIMITS, figure } from "../parse/limits.js";
import type { Context } from "../symbolic/context.js";
import { fold, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { valuesOf } from "../symbolic/value.js";
import { Beyond, asScalar, scalar, type Value } from "./values.js";

/** A variable holds a value, or the reason why we do not know it. */
export interface Variable {
  readonly value: Value | Beyond;
  /** The value of a scalar that does not depend on any parameter. */
  readonly constant?: number;
}

/** MATLAB's variables at the statement being read. A scalar lives in a helper of the generated program. */
export class Workspace {
  variables = new Map<string, Variable>();
  /** The statement being read. */
  at = 0;
  private steps = 0;
  private slots = 0;

  constructor(
    readonly context: Context,
    private readonly assign: (target: SymbolExpr, value: Expr) => void,
  ) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= LIMITS.matlabSteps) return;
    this.context.problems.fatal(
      "limit",
      `The MATLAB code takes more than ${figure(LIMITS.matlabSteps)} steps.`,
      this.at,
    );
  }

  /** Whether this much more work stays within the limit, with room to spare. */
  affords(steps: number): boolean {
    return this.steps + steps <= LIMITS.matlabSteps / 2;
  }

  /** Undefined for a name that is not a variable. Throws for one whose value we do not know. */
  get(name: string): Value | undefined {
    const value = this.variables.get(name)?.value;
    if (value instanceof Beyond) throw value;
    return value;
  }

  set(name: string, value: Value): void {
    if (typeof value === "string") return void this.variables.set(name, { value });
    if (value.elements.length !== 1) {
      return void this.variables.set(name, {
        value: { ...value, elements: value.elements.map((element) => this.hold(element)) },
      });
    }
    const helper = this.context.graph.symbol("helper", name);
    const constant = this.constantOf(value.elements[0]);
    this.assign(helper, value.elements[0]);
    this.variables.set(name, { value: scalar(helper), constant });
  }

  forget(name: string, reason: Beyond): void {
    reason.at ??= this.at;
    this.variables.set(name, { value: reason });
  }

  /** The expression's present value, kept safe from later assignments. */
  hold(expr: Expr): Expr {
    const { graph } = this.context;
    if (expr.op === "number" || (expr.op === "symbol" && expr.name.startsWith("$"))) return expr;
    const constant = this.constantOf(expr);
    if (constant !== undefined) return graph.number(constant);
    const slot = graph.symbol("helper", `$${++this.slots}`);
    this.assign(slot, expr);
    return slot;
  }

  /** Keeps an expression short enough to print, as a long chain of operations is built. */
  bounded(expr: Expr): Expr {
    return this.sizeOf(expr) > 300 ? this.hold(expr) : expr;
  }

  constantOf(expr: Expr): number | undefined {
    return valuesOf(({ kind, name }) => (kind === "helper" ? this.variables.get(name)?.constant : undefined))(expr);
  }

  /** A number that must be known while compiling, as a size or an index must. */
  known(value: Value): number {
    const constant = this.constantOf(asScalar(value));
    if (constant === undefined) throw new Beyond("a size, an index or an option that depends on a parameter");
    return constant;
  }

  private readonly sizeOf = fold<number>((_, sizes) => sizes.reduce((total, size) => total + size, 1));
}
