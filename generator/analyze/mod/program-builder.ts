import type { Position } from "../../../runtime/model.js";
import type { Expression, Option } from "../../parse/syntax.js";
import type { Expr, SymbolExpr } from "../../symbolic/expr.js";
import type { Context } from "../context.js";
import { lowerExpression, type Scope } from "../lower.js";
import type { Argument, CallRole, Instruction } from "../model.js";
import type { OPTION_RULES, OptionValue } from "./option-table.js";
import { readOptions } from "./options.js";

/** The file's program as it is read, statement by statement. */
export class ProgramBuilder {
  readonly instructions: Instruction[] = [];
  /** Undeclared names that have been assigned so far. */
  readonly helpers = new Set<string>();
  /** Set once a statement cannot be honoured: nothing after it would run. */
  stopped = false;

  private readonly scope: Scope = {
    name: ({ name }) => {
      const { graph, names } = this.context;
      const kind = names.kindOf(name) ?? (this.helpers.has(name) ? "helper" : undefined);
      if (kind !== undefined) return graph.symbol(kind, name);
      return name === "pi" ? graph.number(Math.PI) : undefined;
    },
    unknown: (name) => this.context.names.reportUndeclared(name, this.helpers),
  };

  constructor(readonly context: Context) {}

  /** An expression outside the model block, where a name stands for the last value given to it. */
  value(expression: Expression): Expr {
    return lowerExpression(this.context, this.scope, expression);
  }

  position(at: number): Position {
    return this.context.problems.source.locate(at);
  }

  /** Reads a statement's options, and stops the program at one that we cannot honour. */
  options(owner: keyof typeof OPTION_RULES, options: readonly Option[]): Record<string, OptionValue> {
    const { values, unsupported } = readOptions(this.context.problems, owner, options);
    if (unsupported) this.stop(`The option ${unsupported.name} is not supported.`, unsupported.at);
    return values;
  }

  assign(target: SymbolExpr, value: Expr): void {
    if (!this.stopped) this.instructions.push({ type: "assign", target, value });
  }

  call(role: CallRole, method: string, ...args: Argument[]): void {
    if (!this.stopped) this.instructions.push({ type: "call", method, args, role });
  }

  /** The results that come before this place are still given. */
  stop(message: string, at: number, hint?: string): void {
    this.call("computation", "unsupported", message, this.position(at), ...(hint ? [hint] : []));
    this.stopped = true;
  }
}
