import type { Expr } from "../symbolic/expr.js";
import { applyFunction, aritiesOf } from "../symbolic/functions.js";
import type { Graph } from "../symbolic/graph.js";
import {
  Beyond,
  asMatrix,
  asScalar,
  asString,
  asVector,
  combine,
  rowVector,
  scalar,
  type Matrix,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

type BuiltIn = (args: readonly Value[], workspace: Workspace, g: Graph) => Value;

const constant = (value: number): [number, BuiltIn] => [0, (_, __, g) => scalar(g.number(value))];
const floor = (g: Graph, x: Expr): Expr => g.call("floor", x);
const towardZero = (g: Graph, x: Expr, offset: number): Expr =>
  g.multiply(g.call("sign", x), floor(g, g.add(g.call("abs", x), g.number(offset))));

const map = (value: Value, operation: (x: Expr) => Expr): Matrix => ({
  ...asMatrix(value),
  elements: asMatrix(value).elements.map(operation),
});
const eachElement = (operation: (g: Graph, x: Expr) => Expr): [number, BuiltIn] => [
  1,
  ([value], _, g) => map(value, (x) => operation(g, x)),
];

/** The running results of an operation along a vector. */
function accumulate(value: Value, workspace: Workspace, operation: (total: Expr, x: Expr) => Expr): Matrix {
  let total: Expr | undefined;
  return map(asVector(value), (x) => (total = total ? workspace.hold(operation(total, x)) : x));
}

function lastOf({ elements }: Matrix): Matrix {
  if (elements.length === 0) throw new Beyond("this operation on an empty vector");
  return scalar(elements.at(-1)!);
}

function filled(sizes: readonly Value[], workspace: Workspace, element: Expr): Matrix {
  const [rows, columns = rows] = sizes.map((size) => Math.max(0, workspace.known(size)));
  if (!Number.isInteger(rows) || !Number.isInteger(columns) || !workspace.affords(rows * columns))
    throw new Beyond("a matrix of this size");
  return { rows, columns, elements: new Array<Expr>(rows * columns).fill(element) };
}

function diagonal({ elements }: Matrix, workspace: Workspace): Matrix {
  const { graph } = workspace.context;
  const square = filled([scalar(graph.number(elements.length))], workspace, graph.zero);
  return { ...square, elements: square.elements.map((zero, k) => elements[k / (elements.length + 1)] ?? zero) };
}

const shapeOf = (value: Value): number[] =>
  typeof value === "string" ? [1, value.length] : [value.rows, value.columns];
const countOf = (value: Value): number => shapeOf(value)[0] * shapeOf(value)[1];

/** Each function with the number of arguments that we run it with. */
const BUILT_INS: readonly [name: string, arity: number, run: BuiltIn][] = [
  ["pi", ...constant(Math.PI)],
  ["eps", ...constant(Number.EPSILON)],
  ["true", ...constant(1)],
  ["false", ...constant(0)],
  ["Inf", ...constant(Infinity)],
  ["inf", ...constant(Infinity)],
  ["NaN", ...constant(NaN)],
  ["nan", ...constant(NaN)],
  ["floor", ...eachElement(floor)],
  ["ceil", ...eachElement((g, x) => g.negate(floor(g, g.negate(x))))],
  ["fix", ...eachElement((g, x) => towardZero(g, x, 0))],
  ["round", ...eachElement((g, x) => towardZero(g, x, 0.5))],
  ["log2", ...eachElement((g, x) => g.divide(g.call("log", x), g.call("log", g.number(2))))],
  [
    "mod",
    2,
    ([a, b], _, g) =>
      combine(asMatrix(a), asMatrix(b), (x, y) => g.subtract(x, g.multiply(floor(g, g.divide(x, y)), y))),
  ],
  ["power", 2, ([a, b], _, g) => combine(asMatrix(a), asMatrix(b), (x, y) => g.power(x, y))],
  ["sum", 1, ([v], _, g) => scalar(g.sum(asVector(v).elements))],
  ["mean", 1, ([v], _, g) => scalar(g.divide(g.sum(asVector(v).elements), g.number(countOf(v))))],
  ["cumsum", 1, ([v], workspace, g) => accumulate(v, workspace, (a, b) => g.add(a, b))],
  ["cumprod", 1, ([v], workspace, g) => accumulate(v, workspace, (a, b) => g.multiply(a, b))],
  ["prod", 1, ([v], workspace, g) => lastOf(accumulate(v, workspace, (a, b) => g.multiply(a, b)))],
  ["max", 1, ([v], workspace, g) => lastOf(accumulate(v, workspace, (a, b) => g.call("max", a, b)))],
  ["min", 1, ([v], workspace, g) => lastOf(accumulate(v, workspace, (a, b) => g.call("min", a, b)))],
  ["ones", 1, (sizes, workspace, g) => filled(sizes, workspace, g.one)],
  ["ones", 2, (sizes, workspace, g) => filled(sizes, workspace, g.one)],
  ["zeros", 1, (sizes, workspace, g) => filled(sizes, workspace, g.zero)],
  ["zeros", 2, (sizes, workspace, g) => filled(sizes, workspace, g.zero)],
  ["eye", 1, ([size], workspace, g) => diagonal(filled([size, scalar(g.one)], workspace, g.one), workspace)],
  ["diag", 1, ([v], workspace) => diagonal(asVector(v), workspace)],
  ["repmat", 3, ([value, ...sizes], workspace) => filled(sizes, workspace, asScalar(value))],
  ["linspace", 3, linspace],
  ["numel", 1, ([value], _, g) => scalar(g.number(countOf(value)))],
  ["length", 1, ([value], _, g) => scalar(g.number(countOf(value) && Math.max(...shapeOf(value))))],
  ["size", 2, ([value, axis], workspace, g) => scalar(g.number(shapeOf(value)[workspace.known(axis) - 1] ?? 1))],
  ["isempty", 1, ([value], _, g) => scalar(countOf(value) === 0 ? g.one : g.zero)],
  ["strcmp", 2, ([a, b], _, g) => scalar(asString(a) === asString(b) ? g.one : g.zero)],
  ["strcmpi", 2, ([a, b], _, g) => scalar(asString(a).toLowerCase() === asString(b).toLowerCase() ? g.one : g.zero)],
  ["get_param_by_name", 1, ([name], workspace) => scalar(parameterNamed(workspace, asString(name)))],
];

function linspace([from, to, count]: readonly Value[], workspace: Workspace, g: Graph): Matrix {
  const { elements } = filled([scalar(g.one), count], workspace, g.zero);
  const [a, b] = [asScalar(from), asScalar(to)];
  const last = elements.length - 1;
  return rowVector(
    elements.map((_, i) => (i === last ? b : g.add(a, g.multiply(g.number(i / last), g.subtract(b, a))))),
  );
}

export function parameterNamed({ context, at }: Workspace, name: string): Expr {
  context.names.require({ name, at }, ["parameter"], "this function");
  return context.graph.symbol("parameter", name);
}

export function isBuiltIn(name: string): boolean {
  return aritiesOf(name).length > 0 || BUILT_INS.some(([known]) => known === name);
}

export function callBuiltIn(workspace: Workspace, name: string, args: readonly Value[]): Value {
  const g = workspace.context.graph;
  const found = BUILT_INS.find(([known, arity]) => known === name && arity === args.length);
  if (found) return found[2](args, workspace, g);
  if (!aritiesOf(name).includes(args.length)) throw new Beyond(isBuiltIn(name) ? `this use of ${name}` : name);
  if (args.length === 2) return combine(asMatrix(args[0]), asMatrix(args[1]), (x, y) => applyFunction(g, name, [x, y]));
  return map(args[0], (x) => applyFunction(g, name, [x, ...args.slice(1).map(asScalar)]));
}
