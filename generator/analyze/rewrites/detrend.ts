// A model with trends is solved in its variables divided by their deflators.

import { everyInstruction, type Instruction } from "../../matlab/code.js";
import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import { longRun, shift, substitute, type Transform } from "../../symbolic/transform.js";
import { valuesOf } from "../../symbolic/value.js";
import { callOf } from "../calls.js";
import { mapEquations, type Rewrite } from "./rewrite.js";

/** A growth factor or a deflator. An additive one is of logarithms. */
export interface Growth {
  readonly value: Expr;
  readonly isAdditive: boolean;
  readonly at: number;
}

/** Dynare's `balanced_growth_test_tol`. */
const BALANCED = 1e-6;
/** The level to which the test moves a trend. */
const LEVEL = 1.7;

/** A number near 1 that nothing is special about, the same for the same name. */
function generic({ name, lag }: SymbolExpr, trial: number): number {
  const code = [...name].reduce((sum, character) => 31 * sum + character.charCodeAt(0), lag + 7 * trial) % 1009;
  return 0.6 + 0.3 * Math.abs(Math.sin(code)) + 0.2 * trial;
}

export const detrend =
  (growth: ReadonlyMap<string, Growth>): Rewrite =>
  (context, draft) => {
    if (growth.size === 0) return draft;
    const { graph: g, names, problems } = context;
    const isTrend = (name: string): boolean => names.kindOf(name) === "trend";

    /** The transform that writes each trend through its growth since today, when it stands at 1 or 0, or at `LEVEL` if it is `moved`. */
    function stationary(moved?: string): Transform {
      const open = new Set<string>();
      const transform: Transform = (expr) => substitute(g, replace)(expr);
      function replace(symbol: SymbolExpr): Expr {
        const { name, lag, kind } = symbol;
        const own = kind === "variable" ? growth.get(name) : undefined;
        if (!own) return symbol;
        if (open.has(name))
          problems.fatal("invalid-value", `The trend of ${name} is given in terms of itself.`, own.at);
        open.add(name);
        const at = (date: number): Expr => transform(shift(g, own.value, date));
        const grow = (level: Expr, by: Expr): Expr => (own.isAdditive ? g.add(level, by) : g.multiply(level, by));
        let value = !isTrend(name) ? grow(symbol, at(lag)) : g.number(name === moved ? LEVEL : Number(!own.isAdditive));
        for (let date = 1; isTrend(name) && date <= lag; date++) value = grow(value, at(date));
        for (let date = 0; isTrend(name) && date > lag; date--)
          value = own.isAdditive ? g.subtract(value, at(date)) : g.divide(value, at(date));
        open.delete(name);
        return value;
      }
      return transform;
    }

    // On a balanced path a trend's level only scales an equation, by a factor that is the same at any two points.
    const checks = names.trends.flatMap((trend) =>
      draft.equations.flatMap(({ residual, description }): Instruction[] => {
        const [plain, moved] = [stationary()(residual), stationary(trend)(residual)];
        const [[a, b], [c, d]] = [0, 1].map((trial) =>
          [plain, moved].map((expr) =>
            longRun(g, (symbol) => g.number(symbol.kind === "shock" ? 0 : generic(symbol, trial)))(expr),
          ),
        );
        const gap = g.call("abs", g.subtract(g.divide(g.multiply(a, d), g.multiply(b, c)), g.one));
        // Where it holds for any parameters, the generated code need not ask.
        if (plain === moved || valuesOf((symbol) => generic(symbol, 0) / 2)(gap)! <= BALANCED) return [];
        const message = `This equation does not hold on a balanced growth path: its two sides grow at different rates with ${trend}.`;
        const hint = "Check the deflator of each of its variables.";
        return [
          {
            type: "if",
            condition: g.compare(">", gap, g.number(BALANCED)),
            ifTrue: [
              callOf(
                "computation",
                "stop",
                "invalid-value",
                message,
                { file: description.file, line: description.line, column: description.column },
                hint,
              ),
            ],
            ifFalse: [],
          },
        ];
      }),
    );
    const first = draft.program.findIndex((step) =>
      everyInstruction([step]).some((inner) => inner.type === "call" && inner.role !== "setting"),
    );
    return {
      ...mapEquations(draft, stationary()),
      program: draft.program.toSpliced(first < 0 ? draft.program.length : first, 0, ...checks),
    };
  };
