import { didYouMean } from "../../../runtime/core/names.js";
import { LIMITS, figure } from "../limits.js";
import { BUILT_IN_NAMES, callBuiltIn } from "./functions.js";
import { applyBinary, applyUnary, pick, range } from "./operators.js";
import type { Loop, MacroExpression } from "./syntax.js";
import { MacroFault, asArray, asCondition, isTuple, type MacroValue, type Spend } from "./values.js";

type Variables = Map<string, MacroValue>;

/** Expressions inside one another, through calls too. It keeps well within the call stack. */
const DEEPEST_EVALUATION = 5 * LIMITS.nesting;

/** The macro variables and functions, and the evaluation of expressions in them. */
export class MacroEnvironment {
  readonly variables: Variables = new Map();
  readonly functions = new Map<string, { parameters: readonly string[]; body: MacroExpression }>();
  /** The variables of the calls and comprehensions under way, innermost last. */
  private readonly scopes: Variables[] = [this.variables];
  private steps = 0;
  private depth = 0;

  readonly spend: Spend = (steps) => {
    this.steps += steps;
    if (this.steps <= LIMITS.macroSteps) return;
    throw new MacroFault(`The macros take more than ${figure(LIMITS.macroSteps)} steps to expand.`, "limit");
  };

  evaluate(expression: MacroExpression): MacroValue {
    try {
      this.spend(1);
      if (++this.depth > DEEPEST_EVALUATION)
        throw new MacroFault("Macro functions call one another too deeply.", "limit");
      return this.compute(expression);
    } catch (error) {
      if (error instanceof MacroFault) error.at ??= expression.at;
      throw error;
    } finally {
      this.depth--;
    }
  }

  /** Binds the loop's names to each element in turn, and calls `visit` for those that pass its condition. */
  forEach({ names, over, when }: Loop, visit: (item: MacroValue) => void): void {
    const scope = this.scopes.at(-1)!;
    for (const item of asArray(this.evaluate(over))) {
      this.spend(1);
      const parts = names.length > 1 && isTuple(item) ? item.tuple : [item];
      if (parts.length !== names.length)
        throw new MacroFault(`Each element must be a tuple of ${names.length} values.`);
      names.forEach((name, i) => scope.set(name, parts[i]));
      if (!when || asCondition(this.evaluate(when))) visit(item);
    }
  }

  private inScope<Result>(variables: Variables, compute: () => Result): Result {
    this.scopes.push(variables);
    try {
      return compute();
    } finally {
      this.scopes.pop();
    }
  }

  private lookUp(name: string): MacroValue | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  private call(name: string, args: MacroValue[]): MacroValue {
    const defined = this.functions.get(name);
    if (!defined) {
      if (BUILT_IN_NAMES.includes(name.toLowerCase())) return callBuiltIn(name.toLowerCase(), args, this.spend);
      const suggestion = didYouMean(name, [...this.functions.keys(), ...BUILT_IN_NAMES]);
      throw new MacroFault(`The macro function "${name}" is not defined.${suggestion}`, "undeclared-name");
    }
    const { parameters, body } = defined;
    if (args.length !== parameters.length)
      throw new MacroFault(`${name} takes ${parameters.length}, not ${args.length}, arguments.`);
    try {
      return this.inScope(new Map(parameters.map((parameter, i) => [parameter, args[i]])), () => this.evaluate(body));
    } catch (error) {
      // The definition may stand in another file, so the fault is placed at the call.
      if (error instanceof MacroFault) error.at = undefined;
      throw error;
    }
  }

  private compute(expression: MacroExpression): MacroValue {
    const all = (expressions: readonly MacroExpression[]): MacroValue[] =>
      expressions.map((item) => this.evaluate(item));
    switch (expression.type) {
      case "literal":
        return expression.value;
      case "defined":
        return this.lookUp(expression.name) !== undefined || this.functions.has(expression.name);
      case "name": {
        const value = this.lookUp(expression.name);
        if (value !== undefined) return value;
        const suggestion = didYouMean(expression.name, this.variables.keys());
        throw new MacroFault(`The macro variable "${expression.name}" is not defined.${suggestion}`, "undeclared-name");
      }
      case "call":
        return this.call(expression.name, all(expression.args));
      case "index":
        return pick(this.evaluate(expression.target), all(expression.indices), this.spend);
      case "array":
        return all(expression.items);
      case "tuple":
        return { tuple: all(expression.items) };
      case "range":
        return range(all(expression.items), this.spend);
      case "unary":
        return applyUnary(expression.operator, this.evaluate(expression.operand), this.spend);
      case "chain":
        return expression.rest.reduce((left, { operator, operand }) => {
          if (operator === "&&") return asCondition(left) && asCondition(this.evaluate(operand));
          if (operator === "||") return asCondition(left) || asCondition(this.evaluate(operand));
          return applyBinary(operator, left, this.evaluate(operand), this.spend);
        }, this.evaluate(expression.first));
      case "comprehension": {
        const { loop, result } = expression;
        const items: MacroValue[] = [];
        this.inScope(new Map(), () => this.forEach(loop, (item) => items.push(result ? this.evaluate(result) : item)));
        return items;
      }
    }
  }
}
