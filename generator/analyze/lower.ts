import { didYouMean, unsignedZero } from "../../runtime/core/names.js";
import type { Call, Chain, ComparisonOperator, Expression, Name } from "../parse/syntax.js";
import type { Context } from "../symbolic/context.js";
import { symbolsOf, type Expr } from "../symbolic/expr.js";
import { FUNCTION_NAMES, applyFunction, aritiesOf } from "../symbolic/functions.js";
import type { Graph } from "../symbolic/graph.js";

/** What names mean in one part of a file. */
export interface Scope {
  /** The value of a name, or undefined if it has none here. */
  name(name: Name): Expr | undefined;
  /** Reports a name that has no value here. */
  unknown(name: Name): void;
  /** The value of a call that is not a plain function's, such as a lag; otherwise undefined. */
  call?(call: Call, lower: (expression: Expression) => Expr): Expr | undefined;
  /** Inside the model block: allows EXPECTATION, and refuses a^b^c. */
  readonly inModel?: boolean;
}

/** Longer products are split in halves, or their derivatives would grow with the square of their length. */
const LONGEST_PRODUCT = 32;

function product(g: Graph, factors: readonly { operator: string; value: Expr }[]): Expr {
  if (factors.length > LONGEST_PRODUCT) {
    const half = factors.length >> 1;
    return g.multiply(product(g, factors.slice(0, half)), product(g, factors.slice(half)));
  }
  return factors.reduce(
    (left, { operator, value }) => (operator === "/" ? g.divide(left, value) : g.multiply(left, value)),
    g.one,
  );
}

/** Joins log(x) − log(x̄), for an x̄ of parameters alone, into one call: it has a value where both are negative too. */
function pairLogarithms(g: Graph, terms: readonly Expr[]): Expr[] {
  const argumentOf = (term: Expr | undefined): Expr | undefined =>
    term?.op === "call" && term.name === "log" ? term.args[0] : undefined;
  const paired: Expr[] = [];
  for (const term of terms) {
    const [level, base] = [argumentOf(paired.at(-1)), argumentOf(term.op === "negate" ? term.args[0] : undefined)];
    if (level && base && symbolsOf([base]).every(({ kind }) => kind === "parameter"))
      paired[paired.length - 1] = g.call("logRatio", level, base);
    else paired.push(term);
  }
  return paired;
}

/** Turns syntax into a node of the graph. After an error it goes on with a stand-in, to find further errors. */
export function lowerExpression({ graph: g, problems }: Context, scope: Scope, root: Expression): Expr {
  const invalid = g.number(NaN);

  function lowerChain({ first, rest }: Chain): Expr {
    const head = lower(first);
    const tail = rest.map(({ operator, operand }) => ({ operator, value: lower(operand) }));
    switch (rest[0].operator) {
      case "+":
      case "-":
        return g.sum(
          pairLogarithms(g, [head, ...tail.map(({ operator, value }) => (operator === "-" ? g.negate(value) : value))]),
        );
      case "*":
      case "/":
        return product(g, [{ operator: "*", value: head }, ...tail]);
      case "^":
        if (rest.length > 1 && scope.inModel) {
          problems.error("syntax", "a^b^c can be read in two ways.", rest[1].at, "Write (a^b)^c or a^(b^c).");
        }
        return tail.reduce((base, { value }) => g.power(base, value), head);
      default:
        return tail.reduce((left, { operator, value }) => g.compare(operator as ComparisonOperator, left, value), head);
    }
  }

  function lowerCall(call: Call): Expr {
    const special = scope.call?.(call, lower);
    if (special) return special;
    const name = call.name.toLowerCase();
    const arities = aritiesOf(name);
    const args = call.args.map(lower);
    if (arities.includes(args.length)) return applyFunction(g, name, args);
    if (arities.length > 0) {
      const wanted = `${arities.join(" or ")} argument${arities.at(-1) === 1 ? "" : "s"}`;
      problems.error("syntax", `${call.name} takes ${wanted}, not ${args.length}.`, call.at);
    } else if (scope.name(call)) {
      problems.error("syntax", `${call.name} cannot be followed by "(" here.`, call.at, 'Is a "*" missing?');
    } else if (integerOf(call) !== undefined && scope.inModel) {
      scope.unknown(call);
    } else {
      const message = `"${call.name}" is not a function that saddlepath knows.${didYouMean(name, FUNCTION_NAMES)}`;
      problems.error("undeclared-name", message, call.at);
    }
    return invalid;
  }

  function lowerName(name: Name): Expr {
    const value = scope.name(name);
    if (value) return value;
    if (/^(inf|nan)$/i.test(name.name)) return g.number(/^inf$/i.test(name.name) ? Infinity : NaN);
    scope.unknown(name);
    return invalid;
  }

  function lower(expression: Expression): Expr {
    switch (expression.type) {
      case "number":
        return g.number(expression.value);
      case "name":
        return lowerName(expression);
      case "call":
        return lowerCall(expression);
      case "negation":
        return g.negate(lower(expression.operand));
      case "chain":
        return lowerChain(expression);
      case "matlab":
        problems.error("syntax", "A number is needed here, not a list in brackets.", expression.at);
        return invalid;
      case "expectation":
        if (!scope.inModel) problems.error("syntax", "EXPECTATION belongs in the model block.", expression.at);
        return g.expectation(expression.lag, lower(expression.operand));
    }
  }
  return lower(root);
}

/** The whole number in `name(-2)`, or undefined if the parentheses hold anything else. */
export function integerOf({ args }: Call): number | undefined {
  const [sign, operand] = args[0].type === "negation" ? [-1, args[0].operand] : [1, args[0]];
  const isInteger = args.length === 1 && operand.type === "number" && Number.isInteger(operand.value);
  return isInteger ? unsignedZero(sign * operand.value) : undefined;
}
