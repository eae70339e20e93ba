import type { Context } from "../../symbolic/context.js";
import { nodesOf, varies } from "../../symbolic/expr.js";
import type { Draft } from "../model.js";

/** What MATLAB code can learn of the leads and lags, before the model is put together. */
export interface WrittenTiming {
  readonly hasLag: boolean;
  readonly hasLead: boolean;
  /** Dynare's order for the rows of a rule: static, backward, mixed, forward. Absent if it would add auxiliary variables. */
  readonly order?: readonly string[];
  readonly states: readonly string[];
  /** The longest of each, and the longest lag of each variable and shock that has one. */
  readonly lags: number;
  readonly leads: number;
  readonly lagged: ReadonlyMap<string, number>;
}

export function writtenTiming(
  { names }: Context,
  { equations, logged, retimed }: Pick<Draft, "equations" | "logged" | "retimed">,
): WrittenTiming {
  const nodes = [...nodesOf(equations.map(({ residual }) => residual))];
  const dated = nodes.filter(varies);
  const [lagged, leading] = [-1, 1].map(
    (side) => new Set(dated.filter(({ lag }) => Math.sign(lag) === side).map(({ name }) => name)),
  );
  const hasExpectation = nodes.some(({ op }) => op === "expectation");
  const isPlain =
    !hasExpectation &&
    !retimed &&
    logged.length === 0 &&
    dated.every(({ kind, lag }) => Math.abs(lag) <= Number(kind === "variable"));
  const rank = (name: string): number =>
    lagged.has(name) ? 1 + Number(leading.has(name)) : 3 * Number(leading.has(name));
  const order = names.variables.toSorted((a, b) => rank(a) - rank(b));
  const depths = new Map<string, number>();
  for (const { name, lag } of dated) if (-lag > (depths.get(name) ?? 0)) depths.set(name, -lag);
  return {
    lags: Math.max(0, ...depths.values()),
    leads: dated.reduce((longest, { lag }) => Math.max(longest, lag), 0),
    lagged: depths,
    hasLag: lagged.size > 0 || hasExpectation,
    hasLead: leading.size > 0,
    order: isPlain ? order : undefined,
    states: order.filter((name) => lagged.has(name)),
  };
}
