// SolveDSGE dates a state when it is used, and a shock is next period's innovation: x(+1) = h(x) + k·ε. Here each state
// gets an auxiliary variable for h(x), which is decided today, and an equation x = h(-1) + k·ε with today's innovation.
// The rule in the lags of those variables is then the rule in x, at every order.

import { matchEquations } from "../../../runtime/core/matching.js";
import type { Context } from "../../symbolic/context.js";
import { createDifferentiator } from "../../symbolic/differentiate.js";
import { nodesOf, symbolsOf, varies, type Expr, type SymbolExpr } from "../../symbolic/expr.js";
import { formula } from "../../symbolic/formula.js";
import { isJump } from "../../symbolic/kinks.js";
import { longRun, substitute } from "../../symbolic/transform.js";
import type { AnalyzedAuxiliary, AnalyzedEquation } from "../model.js";

export interface Retimed {
  /** The file's equations, then one for each state. */
  readonly equations: readonly AnalyzedEquation[];
  /** One for each state. */
  readonly auxiliaries: readonly AnalyzedAuxiliary[];
  readonly nonAdditive: number | undefined;
}

/** The guide writes next period's innovation as ε(+1) in its formulas, and as ε in files. A file may do either, for each shock. */
export function withBareShocks(
  { graph: g, problems }: Context,
  written: readonly AnalyzedEquation[],
): AnalyzedEquation[] {
  const shocksIn = (equations: readonly AnalyzedEquation[]): SymbolExpr[] =>
    symbolsOf(equations.map(({ residual }) => residual)).filter(({ kind }) => kind === "shock");
  const all = shocksIn(written);
  const isDated = (name: string): boolean => all.every((shock) => shock.name !== name || shock.lag === 1);
  const bare = substitute(g, (symbol) =>
    symbol.kind === "shock" && isDated(symbol.name) ? g.symbol("shock", symbol.name) : symbol,
  );
  return written.map((equation) => {
    for (const { name } of shocksIn([equation]).filter(({ lag }) => lag > 0)) {
      if (!isDated(name)) {
        const message = `${name} is already next period's innovation, and this equation gives it a further lead, of which only the expectation is known.`;
        problems.error(
          "unsupported",
          message,
          equation.at,
          `Write ${name} with no date, or with (+1), in the same way everywhere.`,
        );
      } else
        problems.warning(
          "dated-shock",
          `${name}(+1) is taken as next period's innovation, which SolveDSGE writes as ${name}.`,
          equation.at,
        );
    }
    return { ...equation, residual: bare(equation.residual) };
  });
}

export function retime(
  { graph: g, names, problems }: Context,
  states: readonly string[],
  written: readonly AnalyzedEquation[],
): Retimed {
  const gradientOf = createDifferentiator(g, varies);
  const atSteadyState = longRun(g, ({ name }) => g.symbol("steady", name));
  const nextName = (state: string): string =>
    names.kindOf(`aux_${state}_next`) ? nextName(`${state}_`) : `aux_${state}_next`;
  const placeOf = new Map(states.map((state, place) => [state, place]));
  const next = (state: string, lag: number): Expr => g.symbol("variable", nextName(state), lag);
  const surprise = (state: string): Expr => g.subtract(g.symbol("variable", state), next(state, -1));
  const isNextState = ({ name, lag }: SymbolExpr): boolean => lag === 1 && placeOf.has(name);

  // An equation moves a state by an innovation if it has a shock, and next period's states are all else that is unknown.
  const symbols = written.map(({ residual }) => symbolsOf([residual]).filter(varies));
  const candidates = symbols.map((all) => {
    const ahead = all.filter(({ kind, lag }) => (kind === "shock" ? lag >= 0 : lag > 0));
    const moves =
      ahead.some(({ kind }) => kind === "shock") &&
      ahead.every((symbol) => (symbol.kind === "shock" ? symbol.lag === 0 : isNextState(symbol)));
    return moves ? ahead.filter(isNextState).map(({ name }) => placeOf.get(name)!) : [];
  });
  const stateOf = matchEquations(candidates, states.length);
  const rowOf = new Map(
    [...stateOf.entries()].filter(([, state]) => state >= 0).map(([row, state]) => [states[state], row]),
  );

  const withoutInnovation = substitute(g, (symbol) => {
    if (symbol.kind === "shock") return symbol.lag === 0 ? g.zero : g.symbol("shock", symbol.name, symbol.lag + 1);
    return isNextState(symbol) ? next(symbol.name, 0) : symbol;
  });
  const inExpectation = substitute(g, (symbol) => {
    if (symbol.kind === "shock") return g.symbol("shock", symbol.name, symbol.lag + 1);
    return symbol.lag > 0 && placeOf.has(symbol.name) && !rowOf.has(symbol.name)
      ? next(symbol.name, symbol.lag - 1)
      : symbol;
  });
  const equations = written.map((equation, row) => {
    const stray = stateOf[row] < 0 && symbols[row].find(({ kind, lag }) => kind === "shock" && lag === 0);
    if (stray) {
      const message = `${stray.name} is next period's innovation, and this equation gives no state's next value; so only its expectation counts here.`;
      problems.warning(
        "shock-in-expectation",
        message,
        equation.at,
        `To make it hit the economy, add a state s with s(+1) = ${stray.name}, and use s.`,
      );
    }
    return { ...equation, residual: (stateOf[row] >= 0 ? withoutInnovation : inExpectation)(equation.residual) };
  });

  let nonAdditive: number | undefined;
  const stateEquations = states.map((state): AnalyzedEquation => {
    const row = rowOf.get(state);
    const jumps = row === undefined ? [] : [...nodesOf([written[row].residual])].filter(isJump);
    if (symbolsOf(jumps).some((symbol) => symbol.kind === "shock" || isNextState(symbol))) nonAdditive ??= row;
    const terms =
      row === undefined
        ? [surprise(state)]
        : [...gradientOf(written[row].residual)].flatMap(([symbol, slope]) => {
            const moved =
              symbol.kind === "shock" && symbol.lag === 0
                ? symbol
                : isNextState(symbol) && rowOf.has(symbol.name) && surprise(symbol.name);
            if (!moved) return [];
            if (symbolsOf([slope]).some(varies)) nonAdditive ??= row;
            return [g.multiply(atSteadyState(slope), moved)];
          });
    const at = row === undefined ? names.declaredAt(state)! : written[row].at;
    const residual = g.sum(terms);
    return { residual, at, description: { text: `${formula(residual)} = 0`, ...problems.source.locate(at) } };
  });
  const auxiliaries = states.map((state) => ({
    name: nextName(state),
    kind: "next" as const,
    definition: `EXPECTATION(0)(${state}(+1))`,
    steadyValue: g.symbol("variable", state),
  }));
  return { equations: [...equations, ...stateEquations], auxiliaries, nonAdditive };
}
