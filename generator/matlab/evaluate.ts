import type { Accessor, MatlabExpression, Reference } from "../parse/matlab-syntax.js";
import { anonymousFunction, callNamed, handleOf } from "./call.js";
import { concatenated, picked, planar, type Subscript } from "./indexing.js";
import { Abandoned, type Machine } from "./machine.js";
import { countOf, hasOpenIndex, pickedOpenly, settled } from "./open-indices.js";
import { conditionOf, mapped, operated, rangeOf } from "./operators.js";
import { hazardIn } from "./pass-over.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asString,
  cellOf,
  fieldOf,
  isString,
  knownScalar,
  logical,
  requireKnown,
  scalar,
  sizeOfValue,
  stringValue,
  transposed,
  type Scalar,
  type Struct,
  type Value,
} from "./values.js";

/** What `end` stands for in the subscript being read. */
type End = (() => Scalar) | undefined;

function endOf(machine: Machine, value: Value, place: number, count: number): Scalar {
  if (value.kind === "selection") return countOf(machine, value);
  const [rows, columns] = sizeOfValue(value);
  return count === 1 ? rows * columns : ([rows, columns][place] ?? 1);
}

export function subscriptsOf(machine: Machine, value: Value, args: readonly MatlabExpression[]): readonly Subscript[] {
  return planar(
    args.flatMap((arg, place) =>
      arg.type === "all"
        ? [undefined]
        : evaluateList(machine, arg, 1, () => endOf(machine, value, place, args.length), true),
    ),
  );
}

/** An argument that we cannot compute does no harm unless the function needs it. */
function argumentsOf(machine: Machine, args: readonly MatlabExpression[], end: End): Value[] {
  return args.flatMap((arg) => {
    try {
      return arg.type === "all" ? stringValue(":") : evaluateList(machine, arg, 1, end, true);
    } catch (error) {
      if (!(error instanceof Beyond) || error instanceof Mistake || hazardIn(machine, arg)) throw error;
      return error;
    }
  });
}

export const fieldNameOf = (machine: Machine, accessor: Accessor & { type: "field" }): string =>
  accessor.name ?? asString(evaluate(machine, accessor.args[0]));

function accessed(machine: Machine, given: Value, accessor: Accessor, outputs: number, end: End): Value[] {
  const value = requireKnown(given);
  if (accessor.type === "field") {
    const name = fieldNameOf(machine, accessor);
    if (value.kind === "cell" && value.ofStructs)
      return value.elements.map((entry) => fieldOf(entry as Struct, name) ?? EMPTY);
    const field = value.kind === "struct" ? fieldOf(value, name) : undefined;
    if (field) return [field];
    throw new (value.kind === "struct" && value.live ? Beyond : Mistake)(
      `code that reads a field ${name}, which does not exist here`,
    );
  }
  if (value.kind === "handle") return value.call(argumentsOf(machine, accessor.args, end), outputs);
  const subscripts = subscriptsOf(machine, value, accessor.args);
  if (value.kind === "selection" || (value.kind === "matrix" && hasOpenIndex(subscripts)))
    return [pickedOpenly(machine, value, subscripts)];
  // New code may take that string for a cell array of one.
  if (accessor.type === "braces" && isString(value)) return picked(cellOf(1, 1, [value]), subscripts).elements.slice();
  if (accessor.type === "braces" && value.kind !== "cell") throw new Mistake("braces after what is no cell array");
  const part = picked(value.kind === "struct" ? { ...cellOf(1, 1, [value]), ofStructs: true } : value, subscripts);
  machine.spend(part.elements.length >> 3);
  return part.kind === "cell" &&
    (accessor.type === "braces" ||
      ((part.ofStructs || (part.ofNames && subscripts.length === 2)) && part.elements.length === 1))
    ? [...part.elements]
    : [part];
}

function referenced(machine: Machine, { name, accessors }: Reference, outputs: number, end: End): Value[] {
  const variable = machine.lookUp(name);
  const isCall = variable === undefined;
  const hasArguments = isCall && accessors[0]?.type === "parentheses";
  const rest = accessors.slice(Number(hasArguments));
  let values = isCall
    ? callNamed(
        machine,
        name,
        hasArguments ? argumentsOf(machine, accessors[0].args, end) : [],
        rest.length > 0 ? 1 : outputs,
      )
    : [variable];
  if (isCall && outputs <= 1) values = values.slice(0, 1);
  rest.forEach((accessor, k) => {
    if (values.length !== 1) throw new Mistake("an index after a list of values");
    values = accessed(machine, values[0], accessor, k === rest.length - 1 ? outputs : 1, end);
  });
  return values;
}

/** The right side runs only where the left leaves the answer open. */
function shortCircuit(machine: Machine, isAnd: boolean, left: Scalar, right: () => Scalar): Scalar {
  const { math } = machine;
  if (typeof left === "number") return (left !== 0) === isAnd ? right() : Number(!isAnd);
  let answer: Scalar = NaN;
  const isPlain = machine.attempt(() => {
    const { written } = machine;
    answer = (isAnd ? math.and : math.or)(left, right());
    if (machine.written > written) throw new Abandoned();
  }, false);
  if (isPlain) return answer;
  const target = machine.local("holds", "helper", true);
  machine.emit({ type: "assign", target, value: left });
  let failure: Beyond | undefined;
  machine.branch(isAnd ? math.truth(target) : math.not(target), () => {
    failure = caught(() => machine.emit({ type: "assign", target, value: math.expr(right()) }));
  });
  if (failure) throw failure;
  return math.truth(target);
}

/** What kept `body` from finishing, if anything did. */
export function caught(body: () => void): Beyond | undefined {
  try {
    return void body();
  } catch (error) {
    if (error instanceof Beyond) return error;
    throw error;
  }
}

function chained(machine: Machine, { operators, args }: MatlabExpression & { type: "chain" }, end: End): Value {
  return operators.reduce(
    (left, operator, k) => {
      const right = (): Value => evaluate(machine, args[k + 1], end);
      if (operator === "'")
        return left.kind === "matrix" || left.kind === "cell" ? transposed(left) : requireKnown(left);
      if (operator !== "&&" && operator !== "||") return operated(machine, operator, left, right());
      return logical(
        machine.bounded(
          shortCircuit(machine, operator === "&&", conditionOf(machine, left), () => conditionOf(machine, right())),
        ),
      );
    },
    evaluate(machine, args[0], end),
  );
}

function listed(machine: Machine, { type, rows }: MatlabExpression & { type: "matrix" | "cell" }, end: End): Value {
  const wrapped = (value: Value): Value => (type === "cell" ? cellOf(1, 1, [value]) : settled(machine, value));
  if (rows.length === 0) return type === "cell" ? cellOf(0, 0, []) : EMPTY;
  const lines = rows.map((row) =>
    concatenated(
      row.flatMap((entry) => evaluateList(machine, entry, 1, end, true).map(wrapped)),
      false,
    ),
  );
  return concatenated(lines, true);
}

/** The values of an expression that may have several, or none: a call, or `cell{:}`. */
export function evaluateList(
  machine: Machine,
  expression: MatlabExpression,
  outputs: number,
  end?: End,
  isSpread = false,
): Value[] {
  if (expression.type !== "reference") return [evaluate(machine, expression, end)];
  machine.spend(1);
  const values = referenced(machine, expression, outputs, end);
  if (isSpread && values.length === 0 && expression.accessors.at(-1)?.type !== "braces")
    throw new Mistake(`code that takes a value from ${expression.name}, which gives none`);
  return values;
}

export function evaluate(machine: Machine, expression: MatlabExpression, end?: End): Value {
  const { math } = machine;
  switch (expression.type) {
    case "number":
      return scalar(expression.value);
    case "string":
      return stringValue(expression.value);
    case "reference":
      return (
        evaluateList(machine, expression, 1, end)[0] ??
        new Mistake(`code that takes a value from ${expression.name}, which gives none`)
      );
    case "end":
    case "all":
      if (expression.type === "all" || !end) throw new Beyond('"end" or ":" in this place');
      return scalar(end());
    case "matrix":
    case "cell":
      return listed(machine, expression, end);
    case "range": {
      const bounds = expression.args.map((arg) => knownScalar(evaluate(machine, arg, end)));
      return rangeOf(machine, bounds[0], bounds.length === 3 ? bounds[1] : 1, bounds.at(-1)!);
    }
    case "chain":
      return chained(machine, expression, end);
    case "unary":
      return expression.operators.reduce(
        (value, operator) =>
          operator === "+" || operator === "-"
            ? mapped(value, (element) => (operator === "-" ? math.negate(element) : element))
            : mapped(value, (element) => machine.bounded(math.not(element)), "logical"),
        evaluate(machine, expression.args[0], end),
      );
    case "handle":
      return handleOf(machine, expression.name);
    case "function":
      return anonymousFunction(machine, expression.parameters, expression.args[0]);
  }
}
