import * as routines from "../../runtime/routines/index.js";
import type { ComparisonOperator } from "../parse/syntax.js";
import type { RoutineName } from "./code.js";
import type { Machine } from "./machine.js";
import { elementStem } from "./merge.js";
import { settled } from "./open-indices.js";
import {
  Beyond,
  Mistake,
  asMatrix,
  asScalar,
  knownScalar,
  matrixOf,
  requireElements,
  rowVector,
  tabulate,
  transposed,
  type Matrix,
  type Scalar,
  type Value,
} from "./values.js";

export function mapped(value: Value | undefined, operation: (element: Scalar) => Scalar, type?: Matrix["type"]): Value {
  if (value?.kind === "selection") return { ...value, elements: value.elements.map(operation) };
  const { rows, columns, elements } = asMatrix(value);
  return matrixOf(
    rows,
    columns,
    elements.map((element) => operation(element)),
    type,
  );
}

/** Scalar by element, where a side with one row or one column is repeated. */
export function broadcast(
  machine: Machine,
  values: readonly Value[],
  operation: (...elements: Scalar[]) => Scalar,
  type?: Matrix["type"],
): Value {
  const masked = values.find((value) => value.kind === "selection");
  const fits = (value: Value): boolean =>
    value.kind === "selection"
      ? value.kept.every((flag, k) => flag === masked!.kept[k])
      : asMatrix(value).elements.length === 1;
  if (masked && values.every(fits)) {
    const entriesAt = (k: number): Scalar[] =>
      values.map((value) => (value.kind === "selection" ? value.elements[k] : asScalar(value)));
    return { ...masked, elements: masked.elements.map((_, k) => operation(...entriesAt(k))) };
  }
  const grids = values.map((value) => asMatrix(settled(machine, value)));
  const [rows, columns] = (["rows", "columns"] as const).map((side) => {
    const length = grids.find((grid) => grid[side] !== 1)?.[side] ?? 1;
    if (grids.some((grid) => grid[side] !== 1 && grid[side] !== length))
      throw new Mistake("an operation on arrays whose sizes do not fit");
    return length;
  });
  machine.spend((rows * columns) >> 3);
  const entryAt = (i: number, j: number): Scalar =>
    machine.bounded(operation(...grids.map((grid) => grid.elements[(j % grid.columns) * grid.rows + (i % grid.rows)])));
  return matrixOf(rows, columns, tabulate(rows, columns, entryAt), type);
}

export function matrixProduct(machine: Machine, a: Matrix, b: Matrix): Matrix {
  if (a.columns !== b.rows) throw new Mistake("a product of matrices whose sizes do not fit");
  const { math } = machine;
  machine.spend((a.rows * a.columns * b.columns) >> 3);
  // Each entry of a factor is used several times, unless the other is a vector.
  const [left, right] = [
    b.columns > 1 ? (machine.kept(a, machine.stem) as Matrix) : a,
    a.rows > 1 ? (machine.kept(b, machine.stem) as Matrix) : b,
  ];
  const entryAt = (i: number, j: number): Scalar =>
    machine.bounded(
      math.sum(
        Array.from({ length: a.columns }, (_, k) =>
          math.multiply(left.elements[k * a.rows + i], right.elements[j * b.rows + k]),
        ),
      ),
    );
  return matrixOf(a.rows, b.columns, tabulate(a.rows, b.columns, entryAt));
}

export const identityMatrix = (rows: number, columns = rows): Matrix =>
  matrixOf(
    rows,
    columns,
    tabulate(rows, columns, (i, j) => Number(i === j)),
  );

/** The results of a routine of the runtime: now, if its arguments are known. */
export function computed(
  machine: Machine,
  routine: RoutineName,
  count: number,
  ...args: (Scalar | readonly Scalar[])[]
): Scalar[] {
  const size = args.flat().length;
  if (args.flat().every((element) => typeof element === "number")) {
    machine.spend(size ** 1.5 / 8);
    return (routines[routine] as (...given: unknown[]) => number[])(...args);
  }
  const targets = Array.from({ length: count }, (_, k) => machine.local(elementStem(machine.stem, k, count)));
  machine.emit({ type: "compute", routine, targets, args });
  return targets;
}

/** `a\b`. */
export function leftDivided(machine: Machine, a: Matrix, b: Matrix): Matrix {
  if (a.rows !== b.rows) throw new Mistake("a division of matrices whose sizes do not fit");
  if (a.rows < a.columns) throw new Beyond("a linear system with fewer equations than unknowns");
  return matrixOf(
    a.columns,
    b.columns,
    computed(machine, "solveLinear", a.columns * b.columns, a.rows, a.elements, b.elements),
  );
}

function matrixPower(machine: Machine, base: Matrix, exponent: number): Matrix {
  if (!Number.isInteger(exponent)) throw new Beyond("a matrix to a power that is no whole number");
  if (base.rows !== base.columns) throw new Mistake("a power of a matrix that is not square");
  if (exponent < 0) return matrixPower(machine, leftDivided(machine, base, identityMatrix(base.rows)), -exponent);
  if (exponent <= 1) return exponent === 1 ? base : identityMatrix(base.rows);
  const half = matrixPower(machine, base, Math.floor(exponent / 2));
  const square = matrixProduct(machine, half, half);
  return exponent % 2 === 0 ? square : matrixProduct(machine, square, base);
}

const isScalar = (value: Value): boolean => value.kind === "selection" || asMatrix(value).elements.length === 1;

/** Every operator of two sides, but `&&` and `||`. */
export function operated(machine: Machine, operator: string, a: Value, b: Value): Value {
  const { math } = machine;
  const each = (operation: (x: Scalar, y: Scalar) => Scalar, type?: Matrix["type"]): Value =>
    broadcast(machine, [a, b], operation, type);
  switch (operator) {
    case "+":
      return each(math.add);
    case "-":
      return each(math.subtract);
    case "*":
    case ".*":
      return operator === ".*" || isScalar(a) || isScalar(b)
        ? each(math.multiply)
        : matrixProduct(machine, asMatrix(a), asMatrix(b));
    case "/":
    case "./":
      return operator === "./" || isScalar(b)
        ? each(math.divide)
        : transposed(leftDivided(machine, transposed(asMatrix(b)), transposed(asMatrix(a))));
    case "\\":
    case ".\\":
      return operator === ".\\" || isScalar(a)
        ? each((x, y) => math.divide(y, x))
        : leftDivided(machine, asMatrix(a), asMatrix(b));
    case "^":
    case ".^":
      return operator === ".^" || (isScalar(a) && isScalar(b))
        ? each(math.power)
        : matrixPower(machine, asMatrix(a), knownScalar(b));
    case "&":
      return each(math.and, "logical");
    case "|":
      return each(math.or, "logical");
    default:
      return each((x, y) => math.compare(operator === "~=" ? "!=" : (operator as ComparisonOperator), x, y), "logical");
  }
}

/** A range whose end lies this share of a step beyond its last element, from rounding, still has that element. */
export const RANGE_SLACK = 1e-10;

export function rangeOf(machine: Machine, from: number, step: number, to: number): Matrix {
  const count = step === 0 ? 0 : Math.max(0, Math.floor((to - from) / step + RANGE_SLACK) + 1);
  machine.spend(requireElements(count) >> 3);
  return rowVector(
    Array.from({ length: count }, (_, k) => (step > 0 ? Math.min(to, from + k * step) : Math.max(to, from + k * step))),
  );
}

/** As a condition, an array holds if it is not empty and has no 0. */
export function conditionOf(machine: Machine, value: Value): Scalar {
  const { math } = machine;
  const { elements } = asMatrix(settled(machine, value));
  return math.truth(math.reduce(elements, math.and, 0));
}
