import type { Expr, SymbolExpr } from "./expr.js";

/** How tightly a piece of text binds. */
export const PRECEDENCE = { sum: 1, negation: 2, product: 3, power: 4, atom: 5 } as const;

export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

/** What differs between the languages that expressions are printed in. */
export interface Notation {
  readonly times: string;
  readonly over: string;
  readonly toThe: string;
  /** Puts parentheses around a text, where plain ones will not do. */
  readonly enclosed?: (text: string) => string;
  /** The text of a node that this notation writes in its own way, or undefined for plain arithmetic. */
  special(expr: Expr, print: (expr: Expr) => Printed): Printed | undefined;
}

export const atom = (text: string): Printed => ({ text, precedence: PRECEDENCE.atom });

/** The text, in parentheses if it binds less tightly than its place needs. */
export const bind = (
  { text, precedence }: Printed,
  needed: number,
  enclosed = (inner: string): string => `(${inner})`,
): string => (precedence < needed ? enclosed(text) : text);

/** Prints with only the parentheses that the meaning needs. */
export function printExpr(root: Expr, notation: Notation): Printed {
  const print = (expr: Expr): Printed => notation.special(expr, print) ?? arithmetic(expr);
  const at = (expr: Expr, needed: number): string => bind(print(expr), needed, notation.enclosed);

  function arithmetic(expr: Expr): Printed {
    const [a, b] = expr.args;
    const { sum, negation, product, power } = PRECEDENCE;
    switch (expr.op) {
      case "sum": {
        const rest = expr.args
          .slice(1)
          .map((term) => (term.op === "negate" ? ` - ${at(term.args[0], product)}` : ` + ${at(term, product)}`));
        return { text: at(a, sum) + rest.join(""), precedence: sum };
      }
      case "negate":
        return { text: `-${at(a, product)}`, precedence: negation };
      case "multiply":
        return { text: at(a, product) + notation.times + at(b, product), precedence: product };
      case "divide":
        return { text: at(a, product) + notation.over + at(b, power), precedence: product };
      case "power":
        return { text: at(a, power + 1) + notation.toThe + at(b, power + 1), precedence: power };
      default:
        throw new Error(`No notation for "${expr.op}".`);
    }
  }
  return print(root);
}

/** `k(-1)`, `c(+1)`, `y`. */
export function timedName({ name, lag }: Pick<SymbolExpr, "name" | "lag">): string {
  return lag === 0 ? name.split("#")[0] : `${name}(${lag > 0 ? "+" : ""}${lag})`;
}
