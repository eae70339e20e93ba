import type { MatlabExpression, Reference } from "../parse/matlab-syntax.js";
import { callBuiltIn } from "./functions.js";
import { applyBinary, applyUnary } from "./operators.js";
import {
  Beyond,
  asMatrix,
  asString,
  rowVector,
  scalar,
  sideBySide,
  transpose,
  type Matrix,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

function range(workspace: Workspace, bounds: readonly Value[]): Matrix {
  const numbers = bounds.map((bound) => workspace.known(bound));
  const [from, step, to] = numbers.length === 2 ? [numbers[0], 1, numbers[1]] : numbers;
  // The last element counts even if rounding has pushed it a little past the bound.
  const count = step === 0 ? 0 : Math.max(0, Math.floor(((to - from) / step) * (1 + 4 * Number.EPSILON)) + 1);
  if (!workspace.affords(count)) throw new Beyond("a range of this length");
  return rowVector(Array.from({ length: count }, (_, i) => workspace.context.graph.number(from + i * step)));
}

/** The places, from 0, that one index picks among `count`. */
export function indicesOf(workspace: Workspace, index: MatlabExpression, count: number): number[] {
  if (index.type === "all") return Array.from({ length: count }, (_, i) => i);
  // A comparison would pick by truth, not by place.
  if (index.type === "chain" && /[<>=&|]/.test(index.operators[0])) throw new Beyond("logical indexing");
  return asMatrix(evaluate(workspace, index, count)).elements.map((element) => {
    const place = workspace.known(scalar(element));
    if (!Number.isInteger(place) || place < 1) throw new Beyond(`the index ${place}`);
    return place - 1;
  });
}

function select(workspace: Workspace, matrix: Matrix, indices: readonly MatlabExpression[]): Matrix {
  const within = (index: MatlabExpression, count: number): number[] => {
    const places = indicesOf(workspace, index, count);
    if (places.some((place) => place >= count)) throw new Beyond("an index past the end of a vector");
    return places;
  };
  if (indices.length === 1) {
    const picked = rowVector(within(indices[0], matrix.elements.length).map((place) => matrix.elements[place]));
    return indices[0].type === "all" || matrix.columns === 1 ? transpose(picked) : picked;
  }
  if (indices.length !== 2) throw new Beyond("this kind of index");
  const [rows, columns] = [within(indices[0], matrix.rows), within(indices[1], matrix.columns)];
  workspace.spend(rows.length * columns.length);
  const elements = columns.flatMap((column) => rows.map((row) => matrix.elements[column * matrix.rows + row]));
  return { rows: rows.length, columns: columns.length, elements };
}

/** The fields of Dynare's structures that only repeat what the file declares or has computed. */
function dynareField({ context: { graph, names } }: Workspace, path: string): Matrix {
  if (path === "M_.params")
    return transpose(rowVector(names.parameters.map((name) => graph.symbol("parameter", name))));
  if (path === "oo_.steady_state")
    return transpose(rowVector(names.variables.map((name) => graph.symbol("variable", name))));
  throw new Beyond(`code that reads ${path}`);
}

/** `strmatch('k', M_.endo_names, 'exact')`, the usual way to a name's place in Dynare's vectors. */
function placeOfName(workspace: Workspace, call: string, [wanted, list, mode]: readonly MatlabExpression[]): Matrix {
  const { graph, names } = workspace.context;
  const [field] = list?.type === "reference" && list.name === "M_" && list.accessors.length === 1 ? list.accessors : [];
  const lists = new Map([
    ["endo_names", names.variables],
    ["exo_names", names.shocks],
    ["param_names", names.parameters],
  ]);
  const declared = field?.type === "field" ? lists.get(field.name ?? "") : undefined;
  const isExact = call !== "strmatch" || (mode?.type === "string" && mode.value === "exact");
  const place = declared && isExact ? declared.indexOf(asString(evaluate(workspace, wanted))) : -1;
  if (place < 0) throw new Beyond(`this use of ${call}`);
  return scalar(graph.number(place + 1));
}

function reference(workspace: Workspace, { name, accessors }: Reference, end: number | undefined): Value {
  const { graph, names } = workspace.context;
  let [accessor, ...rest] = accessors;
  let value = workspace.get(name);
  if (value === undefined && names.kindOf(name) === "parameter") value = scalar(graph.symbol("parameter", name));
  if (value === undefined && accessor?.type === "field") {
    value = dynareField(workspace, `${name}.${accessor.name}`);
    [accessor, ...rest] = rest;
  }
  if (rest.length > 0 || (accessor && accessor.type !== "parentheses")) throw new Beyond("structures and cell arrays");
  if (value !== undefined) return accessor ? select(workspace, asMatrix(value), accessor.args) : value;
  if (name === "strmatch" || name === "varlist_indices") return placeOfName(workspace, name, accessor?.args ?? []);
  return callBuiltIn(workspace, name, accessor?.args.map((arg) => evaluate(workspace, arg, end)) ?? []);
}

function compute(workspace: Workspace, expression: MatlabExpression, end: number | undefined): Value {
  const g = workspace.context.graph;
  const value = (inner: MatlabExpression): Value => evaluate(workspace, inner, end);
  switch (expression.type) {
    case "number":
      return scalar(g.number(expression.value));
    case "string":
      return expression.value;
    case "reference":
      return reference(workspace, expression, end);
    case "range":
      return range(workspace, expression.args.map(value));
    case "unary":
      return expression.operators.reduce(
        (operand, operator) => applyUnary(g, operator, operand),
        value(expression.args[0]),
      );
    case "chain":
      return expression.operators.reduce((left, operator, i) => {
        const result = applyBinary(g, operator, left, value(expression.args[i + 1]));
        workspace.spend(result.elements.length);
        return { ...result, elements: result.elements.map((element) => workspace.bounded(element)) };
      }, value(expression.args[0]));
    case "matrix": {
      const rows = expression.rows.map((row) => row.map(value));
      if (rows.length === 1 && typeof rows[0][0] === "string") return rows[0].map(asString).join("");
      return transpose(sideBySide(rows.map((row) => transpose(sideBySide(row.map(asMatrix))))));
    }
    default:
      if (expression.type === "end" && end !== undefined) return scalar(g.number(end));
      throw new Beyond(expression.type === "function" ? "function handles" : "structures and cell arrays");
  }
}

/** The value of an expression; `end` is the length being indexed. Throws `Beyond` for what we do not run. */
export function evaluate(workspace: Workspace, expression: MatlabExpression, end?: number): Value {
  const value = compute(workspace, expression, end);
  const size = typeof value === "string" ? value.length : value.elements.length;
  if (size > 1 && !workspace.affords(size)) throw new Beyond("this much arithmetic");
  workspace.spend(1 + (size >> 4));
  return value;
}
