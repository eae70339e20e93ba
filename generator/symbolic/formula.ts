import { fold, type Expr } from "./expr.js";
import { PRECEDENCE, atom, bind, printExpr, timedName, type Notation } from "./print.js";

/** Shared subexpressions can make a formula exponentially longer than its graph. */
export const LONGEST_FORMULA = 20_000;

const MODEL_NOTATION: Notation = {
  times: "*",
  over: "/",
  toThe: "^",
  special(expr, print) {
    const args = (): string[] => expr.args.map((arg) => print(arg).text);
    switch (expr.op) {
      case "number":
        return atom(expr.value === Infinity ? "inf" : String(expr.value));
      case "symbol":
        return atom(expr.kind === "steady" ? `STEADY_STATE(${expr.name})` : timedName(expr));
      case "named":
        return atom(expr.name);
      case "call":
        if (expr.name === "logRatio") return { text: `log(${args().join(") - log(")})`, precedence: PRECEDENCE.sum };
        return atom(`${expr.name}(${args().join(", ")})`);
      case "compare":
        return atom(`(${expr.args.map((arg) => bind(print(arg), PRECEDENCE.sum)).join(` ${expr.operator} `)})`);
      case "expectation":
        return atom(`EXPECTATION(${expr.lag})(${args()[0]})`);
      default:
        return undefined;
    }
  },
};

export function isTooLong(root: Expr, longest = LONGEST_FORMULA): boolean {
  return fold<number>((expr, sizes) => (expr.op === "named" ? 1 : sizes.reduce((a, b) => a + b, 1)))(root) > longest;
}

/** An expression of the model in the model's own notation, or "…" if it has more nodes than `longest`: by default, than a message can hold. */
export function formula(root: Expr, longest = 400): string {
  return isTooLong(root, longest) ? "…" : printExpr(root, MODEL_NOTATION).text;
}
