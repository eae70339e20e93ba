import * as runtimeFunctions from "../../runtime/core/functions.js";
import { literalValue, type Expr } from "../symbolic/expr.js";
import { PRECEDENCE, atom, printExpr, type Notation, type Printed } from "../symbolic/print.js";

/** Prints expressions as JavaScript. `imports` collects the runtime's functions that they call. */
export class JavaScriptPrinter {
  private readonly notation: Notation;
  /** The node being defined, which is written out even though it has a name. */
  private defining: Expr | undefined;

  /** `reference` gives the text of every symbol, and of each node that is held in a constant. */
  constructor(
    private readonly imports: Set<string>,
    private readonly reference: (expr: Expr) => string | undefined,
  ) {
    this.notation = { times: " * ", over: " / ", toThe: " ** ", special: (expr, print) => this.special(expr, print) };
  }

  value(expr: Expr): string {
    this.defining = undefined;
    return printExpr(expr, this.notation).text;
  }

  /** The test that the value is not 0. */
  condition(expr: Expr): string {
    this.defining = undefined;
    return this.test(expr, (side) => printExpr(side, this.notation));
  }

  definition(expr: Expr): string {
    this.defining = expr;
    return printExpr(expr, this.notation).text;
  }

  private isHeld(expr: Expr): boolean {
    return expr !== this.defining && this.reference(expr) !== undefined;
  }

  private startsWithPower(expr: Expr): boolean {
    if (this.isHeld(expr)) return false;
    return (
      expr.op === "power" || ((expr.op === "multiply" || expr.op === "divide") && this.startsWithPower(expr.args[0]))
    );
  }

  private call(name: string, args: string[]): Printed {
    const imported = Object.hasOwn(runtimeFunctions, name);
    if (imported) this.imports.add(name);
    return atom(`${imported ? "" : "Math."}${name}(${args.join(", ")})`);
  }

  private test(expr: Expr, print: (expr: Expr) => Printed): string {
    if (this.isHeld(expr)) return expr.op === "compare" ? print(expr).text : `${print(expr).text} !== 0`;
    const [a, b, c] = expr.args;
    const inner = (side: Expr): string =>
      this.isJunction(side) ? `(${this.test(side, print)})` : this.test(side, print);
    if (expr.op === "select" && literalValue(c) === 0 && b.op === "compare") return `${inner(a)} && ${inner(b)}`;
    if (expr.op === "select" && literalValue(b) === 1 && c.op === "compare") return `${inner(a)} || ${inner(c)}`;
    if (expr.op !== "compare") return `${print(expr).text} !== 0`;
    const isOfTruth = literalValue(b) === 0 && !this.isHeld(a) && (a.op === "compare" || a.op === "select");
    if (isOfTruth && expr.operator === "!=") return this.test(a, print);
    if (isOfTruth && expr.operator === "==") return `!(${this.test(a, print)})`;
    if (a === b && expr.operator === "!=") return `Number.isNaN(${print(a).text})`;
    return expr.args
      .map((arg) => print(arg).text)
      .join(` ${{ "==": "===", "!=": "!==" }[expr.operator as string] ?? expr.operator} `);
  }

  /** Whether its test may hold && or ||. */
  private isJunction({ op, args }: Expr): boolean {
    return op === "select" || (op === "compare" && args[0].op === "select");
  }

  private special(expr: Expr, print: (expr: Expr) => Printed): Printed | undefined {
    if (this.isHeld(expr)) return atom(this.reference(expr)!);
    const [a, b, c] = expr.args;
    const args = (): string[] => expr.args.map((arg) => print(arg).text);
    switch (expr.op) {
      case "number":
        return atom(String(expr.value));
      case "named":
        return print(a);
      case "negate":
        // JavaScript refuses -a ** b.
        return this.startsWithPower(a) ? { text: `-(${print(a).text})`, precedence: PRECEDENCE.negation } : undefined;
      case "power-derivative":
        return this.call("powerDerivative", [...args(), String(expr.order)]);
      case "call":
        return this.call(expr.name, args());
      case "compare":
        return atom(`(${this.test(expr, print)} ? 1 : 0)`);
      case "select":
        return atom(`(${this.test(a, print)} ? ${print(b).text} : ${print(c).text})`);
      default:
        return undefined;
    }
  }
}
