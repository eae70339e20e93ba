import { LIMITS } from "../parse/limits.js";
import type { Call, Expression } from "../parse/syntax.js";
import type { Context } from "../symbolic/context.js";
import { literalValue, type Expr } from "../symbolic/expr.js";
import { aritiesOf } from "../symbolic/functions.js";
import type { DeclaredKind } from "../symbolic/names.js";
import { longRun, shift } from "../symbolic/transform.js";
import { integerOf, type Scope } from "./lower.js";

/** Names inside the model block: declared ones with their leads and lags, and the `#` local variables so far. */
export function modelScope(
  { graph: g, names, problems }: Context,
  locals: ReadonlyMap<string, Expr>,
  external?: Scope["call"],
): Scope {
  const atSteadyState = longRun(g, ({ name }) => g.symbol("steady", name));

  /** Time has no effect on a parameter. */
  const dated = (kind: DeclaredKind, name: string, lag: number): Expr =>
    g.symbol(kind === "trend" ? "variable" : kind, name, kind === "parameter" ? 0 : lag);

  function timed(call: Call): Expr | undefined {
    const kind = names.kindOf(call.name);
    const lag = integerOf(call);
    if (kind === undefined || lag === undefined) return undefined;
    if (Math.abs(lag) > LIMITS.leadOrLag) {
      problems.fatal("limit", `A lead or a lag may be at most ${LIMITS.leadOrLag} periods long.`, call.at);
    }
    return dated(kind, call.name, lag);
  }

  function operator({ name, args, at }: Call, lower: (expression: Expression) => Expr): Expr | undefined {
    const word = name.toLowerCase();
    if (word === "adl" && args.length > 2) {
      // The grammar lists a weight and a lag for each term.
      const [level, ...rest] = args.map(lower);
      return g.sum(
        rest.flatMap((weight, k) =>
          k % 2 === 0 ? g.multiply(weight, shift(g, level, -literalValue(rest[k + 1])!)) : [],
        ),
      );
    }
    if (args.length !== 1 || aritiesOf(word).length > 0) return undefined;
    if (word === "var_expectation" || word === "pac_expectation")
      problems.fatal("unsupported", `saddlepath does not have ${word}.`, at);
    if (word === "steady_state") return atSteadyState(lower(args[0]));
    if (word !== "diff") return undefined;
    const level = lower(args[0]);
    return g.subtract(level, shift(g, level, -1));
  }

  return {
    inModel: true,
    name({ name }) {
      const kind = names.kindOf(name);
      return kind === undefined ? locals.get(name) : dated(kind, name, 0);
    },
    unknown: (name) => names.reportUndeclared(name, locals.keys()),
    call: (call, lower) =>
      timed(call) ??
      operator(call, lower) ??
      (aritiesOf(call.name.toLowerCase()).length === 0 && !names.kindOf(call.name)
        ? external?.(call, lower)
        : undefined),
  };
}
