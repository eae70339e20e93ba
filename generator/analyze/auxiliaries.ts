// Section 2.3 of the first-order paper: new variables and equations, until variables have leads and lags of at most
// one period, and shocks have none.

import type { Auxiliary } from "../../runtime/core/model.js";
import { LIMITS, figure } from "../parse/limits.js";
import type { Context } from "../symbolic/context.js";
import { fold, varies, walk, type Expr, type SymbolExpr } from "../symbolic/expr.js";
import { formula } from "../symbolic/formula.js";
import { shift, substitute, type Transform } from "../symbolic/transform.js";
import type { AnalyzedAuxiliary, AnalyzedEquation } from "./model.js";

/** The auxiliary variables made so far, each with its equation. */
class Additions {
  readonly auxiliaries: AnalyzedAuxiliary[] = [];
  equations: AnalyzedEquation[];
  /** The equation being rewritten, to which new variables are credited. */
  private current: AnalyzedEquation | undefined;
  private readonly byValue = new Map<Expr, SymbolExpr>();
  /** What each stands for, in declared names. */
  private readonly meanings = new Map<string, Expr>();
  private readonly stemCounts = new Map<string, number>();
  private readonly inDeclaredNames: Transform;

  constructor(
    readonly context: Context,
    equations: readonly AnalyzedEquation[],
    private readonly toStatic: Transform,
  ) {
    this.equations = [...equations];
    this.inDeclaredNames = substitute(context.graph, (symbol) => {
      const meaning = this.meanings.get(symbol.name);
      return meaning ? shift(context.graph, meaning, symbol.lag) : symbol;
    });
  }

  /** Applies a transform to every equation there is now; those that it adds are left for the next transform. */
  rewrite(transform: Transform): void {
    this.equations.slice().forEach((equation, index) => {
      this.current = equation;
      this.equations[index] = { ...equation, residual: transform(equation.residual) };
    });
  }

  /** The variable that equals `value`, dated `lag`. */
  variable(kind: Auxiliary["kind"], stem: string, value: Expr, lag: number): SymbolExpr {
    const { graph: g } = this.context;
    let symbol = this.byValue.get(value);
    if (symbol === undefined) {
      symbol = g.symbol("variable", this.freeName(stem));
      const standsFor = this.inDeclaredNames(value);
      const meaning = kind === "expectation" ? g.expectation(0, standsFor) : standsFor;
      this.byValue.set(value, symbol);
      this.meanings.set(symbol.name, meaning);
      const { name } = symbol;
      this.auxiliaries.push({ name, kind, definition: formula(meaning), steadyValue: this.toStatic(meaning) });
      const { description, at } = this.current!;
      if (this.auxiliaries.length > LIMITS.auxiliaries) {
        const message = `The leads and lags need more than ${figure(LIMITS.auxiliaries)} auxiliary variables.`;
        this.context.problems.fatal("limit", message, at);
      }
      const text = `${name} = ${formula(value)}`;
      this.equations.push({
        residual: g.subtract(symbol, value),
        description: { ...description, name: undefined, text },
        at,
      });
    }
    return g.symbol("variable", symbol.name, lag);
  }

  private freeName(stem: string): string {
    for (;;) {
      const count = (this.stemCounts.get(stem) ?? 0) + 1;
      this.stemCounts.set(stem, count);
      if (this.context.names.kindOf(`aux_${stem}${count}`) === undefined) return `aux_${stem}${count}`;
    }
  }
}

/** x becomes exp(z) at every date, where z = log x. */
function takeLogarithms(additions: Additions, logged: ReadonlySet<string>): Transform {
  const { graph: g } = additions.context;
  return substitute(g, (symbol) => {
    if (symbol.kind !== "variable" || !logged.has(symbol.name)) return symbol;
    const logarithm = g.call("log", g.symbol("variable", symbol.name));
    return g.call("exp", additions.variable("log", `${symbol.name}_log`, logarithm, symbol.lag));
  });
}

/** E(−k)[C] becomes z(−k), where z = C(+k). */
function removeExpectations(additions: Additions): Transform {
  const { graph: g } = additions.context;
  return fold((expr, args) =>
    expr.op === "expectation"
      ? additions.variable("expectation", "expect", shift(g, args[0], -expr.lag), expr.lag)
      : g.rebuild(expr, args),
  );
}

/** Moves whole nonlinear terms, since the expectation of a function is not the function of the expectation. */
function removeLongLeads(additions: Additions): Transform {
  const { graph: g } = additions.context;
  const largest = (measure: (symbol: SymbolExpr) => number): ((expr: Expr) => number) =>
    fold((expr, inner) => (varies(expr) ? measure(expr) : Math.max(0, ...inner)));
  const lead = largest(({ lag }) => Math.max(0, lag));
  const excess = largest(({ kind, lag }) => Math.max(0, kind === "variable" ? lag - 1 : lag));

  /** Whether the node is linear in all that is still unknown, so that the expectation passes through it. */
  function passesExpectation({ op, args }: Expr): boolean {
    if (op === "multiply") return lead(args[0]) === 0 || lead(args[1]) === 0;
    return op === "divide" ? lead(args[1]) === 0 : op === "sum" || op === "negate" || op === "named";
  }

  function replace(term: Expr): Expr {
    const stem = term.op === "symbol" ? `${term.name}_lead` : "lead";
    let value = shift(g, term, -excess(term));
    for (let step = 0; step < excess(term); step++) value = additions.variable("lead", stem, value, 1);
    return value;
  }

  const rewritten = new Map<Expr, Expr>();
  const isLeaf = (expr: Expr): boolean => excess(expr) === 0 || !passesExpectation(expr);
  const result = (expr: Expr): Expr => rewritten.get(expr) ?? (excess(expr) === 0 ? expr : replace(expr));
  return (root) => {
    walk(
      root,
      (expr) => rewritten.has(expr) || isLeaf(expr),
      (expr) => rewritten.set(expr, g.rebuild(expr, expr.args.map(result))),
    );
    return result(root);
  };
}

function removeLongLags(additions: Additions): Transform {
  const { graph: g } = additions.context;
  return substitute(g, (symbol) => {
    const allowed = symbol.kind === "variable" ? -1 : 0;
    if (symbol.lag >= allowed) return symbol;
    let value = g.symbol(symbol.kind, symbol.name, allowed);
    for (let lag = allowed; lag > symbol.lag; lag--) value = additions.variable("lag", `${symbol.name}_lag`, value, -1);
    return value;
  });
}

export function addAuxiliaries(
  context: Context,
  equations: readonly AnalyzedEquation[],
  logged: readonly string[],
  toStatic: Transform,
): { equations: AnalyzedEquation[]; auxiliaries: AnalyzedAuxiliary[] } {
  const additions = new Additions(context, equations, toStatic);
  if (logged.length > 0) additions.rewrite(takeLogarithms(additions, new Set(logged)));
  for (const step of [removeExpectations, removeLongLeads, removeLongLags]) additions.rewrite(step(additions));
  return { equations: additions.equations, auxiliaries: additions.auxiliaries };
}

/** The same for expectations alone. The equations of the new variables come last. */
export function withoutExpectations(
  context: Context,
  equations: readonly AnalyzedEquation[],
  toStatic: Transform,
): ReturnType<typeof addAuxiliaries> {
  const additions = new Additions(context, equations, toStatic);
  additions.rewrite(removeExpectations(additions));
  return { equations: additions.equations, auxiliaries: additions.auxiliaries };
}
