// Making arrays, their sizes, and matrix algebra.

import type { BuiltIn, BuiltIns } from "../call.js";
import { concatenated, picked } from "../indexing.js";
import type { Machine } from "../machine.js";
import { elementStem } from "../merge.js";
import { countOf } from "../open-indices.js";
import { computed, identityMatrix, leftDivided, mapped } from "../operators.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asMatrix,
  asScalar,
  asString,
  isString,
  known,
  knownScalar,
  logical,
  matrixOf,
  requireElements,
  reshaped,
  rowVector,
  scalar,
  sizeOfValue,
  tabulate,
  transposed,
  type CellArray,
  type Matrix,
  type Scalar,
  type Value,
} from "../values.js";

export function shapeIn(args: readonly Value[]): [rows: number, columns: number] {
  const sizes = args.filter((arg) => !isString(arg)).flatMap((arg) => asMatrix(arg).elements.map(known));
  if (sizes.slice(2).some((size) => size !== 1)) throw new Beyond("arrays of three dimensions");
  if (!sizes.every(Number.isInteger)) throw new Mistake("a size that is no whole number");
  const [rows = 1, columns = rows] = sizes.map((size) => Math.max(0, size));
  return [rows, columns];
}

function made(
  machine: Machine,
  rows: number,
  columns: number,
  entryAt: (row: number, column: number) => Scalar,
  type?: Matrix["type"],
): Matrix {
  machine.spend(requireElements(rows * columns) >> 3);
  return matrixOf(rows, columns, tabulate(rows, columns, entryAt), type);
}

const filled =
  (value: number, type?: Matrix["type"]): BuiltIn =>
  (args, machine) =>
    made(machine, ...shapeIn(args), () => value, type);

const constant =
  (value: number): BuiltIn =>
  (args) => {
    if (args.length > 0) throw new Beyond("a constant with arguments");
    return scalar(value);
  };

const entryOf = ({ rows, elements }: Matrix, i: number, j: number): Scalar => elements[j * rows + i];

export const asGrid = (value: Value | undefined): Matrix | CellArray =>
  value?.kind === "cell" ? value : asMatrix(value);

function asSquare(value: Value | undefined): Matrix {
  const matrix = asMatrix(value);
  if (matrix.rows !== matrix.columns || matrix.rows === 0) throw new Mistake("a matrix that is not square");
  return matrix;
}

const counting =
  (count: (rows: number, columns: number) => number): BuiltIn =>
  ([value], machine) =>
    scalar(value?.kind === "selection" ? countOf(machine, value) : count(...sizeOfValue(value)));

const ofSize =
  (holds: (rows: number, columns: number) => boolean): BuiltIn =>
  ([value]) =>
    logical(holds(...sizeOfValue(value)));

const triangle =
  (isKept: (above: number, diagonal: number) => boolean): BuiltIn =>
  ([value, diagonal = scalar(0)], machine) => {
    const matrix = asMatrix(value);
    return made(machine, matrix.rows, matrix.columns, (i, j) =>
      isKept(j - i, knownScalar(diagonal)) ? entryOf(matrix, i, j) : 0,
    );
  };

const reversed = (length: number): Matrix => rowVector(Array.from({ length }, (_, k) => length - k));

export const ARRAYS: BuiltIns = {
  zeros: filled(0),
  ones: filled(1),
  NaN: filled(NaN),
  nan: filled(NaN),
  Inf: filled(Infinity),
  inf: filled(Infinity),
  true: filled(1, "logical"),
  false: filled(0, "logical"),
  pi: constant(Math.PI),
  eps: constant(Number.EPSILON),
  realmax: constant(Number.MAX_VALUE),
  realmin: constant(2 ** -1022),
  eye: (args, machine) => made(machine, ...shapeIn(args), (i, j) => Number(i === j)),
  linspace([from, to, count = scalar(100)], machine) {
    const { math } = machine;
    const [first, last, steps] = [asScalar(from), asScalar(to), Math.floor(knownScalar(count)) - 1];
    return made(machine, 1, Math.max(0, steps + 1), (_, j) =>
      j === steps ? last : math.add(first, math.divide(math.multiply(j, math.subtract(last, first)), steps)),
    );
  },
  size([value, side], _, outputs) {
    const sizes = sizeOfValue(value);
    if (side) return scalar(sizes[knownScalar(side) - 1] ?? 1);
    return outputs > 1 ? Array.from({ length: outputs }, (_, k) => scalar(sizes[k] ?? 1)) : rowVector(sizes);
  },
  numel: counting((rows, columns) => rows * columns),
  length: counting((rows, columns) => (rows * columns === 0 ? 0 : Math.max(rows, columns))),
  rows: ([value]) => scalar(sizeOfValue(value)[0]),
  columns: ([value]) => scalar(sizeOfValue(value)[1]),
  ndims: ([value]) => scalar(sizeOfValue(value).length),
  isempty: ([value], machine) =>
    logical(value?.kind === "selection" ? machine.math.not(countOf(machine, value)) : sizeOfValue(value).includes(0)),
  isscalar: ofSize((rows, columns) => rows * columns === 1),
  isvector: ofSize((rows, columns) => rows === 1 || columns === 1),
  isrow: ofSize((rows) => rows === 1),
  iscolumn: ofSize((_, columns) => columns === 1),
  reshape([value, ...sizes]) {
    const grid = asGrid(value);
    const rest = (other: Value): Value => scalar(grid.elements.length / knownScalar(other));
    const [rows, columns] = shapeIn(
      sizes.map((size, k) => (sizeOfValue(size).includes(0) ? rest(sizes[1 - k]) : size)),
    );
    if (rows * columns !== grid.elements.length) throw new Mistake("a reshape that changes the number of elements");
    return reshaped(grid, rows, columns, grid.elements);
  },
  repmat([value, ...sizes], machine) {
    const [grid, [down, across]] = [asGrid(value), shapeIn(sizes)];
    const [rows, columns] = [grid.rows * down, grid.columns * across];
    machine.spend(requireElements(rows * columns) >> 3);
    return reshaped(
      grid,
      rows,
      columns,
      tabulate(rows, columns, (i, j) => grid.elements[(j % grid.columns) * grid.rows + (i % grid.rows)]),
    );
  },
  full: ([value]) => value,
  cat: ([side, ...parts]) =>
    knownScalar(side) > 2 ? new Beyond("arrays of three dimensions") : concatenated(parts, knownScalar(side) === 1),
  squeeze: ([value]) => value,
  transpose: ([value]) => transposed(asGrid(value)),
  horzcat: (args) => concatenated(args, false),
  vertcat: (args) => concatenated(args, true),
  fliplr: ([value]) => picked(asGrid(value), [undefined, reversed(asGrid(value).columns)]),
  flipud: ([value]) => picked(asGrid(value), [reversed(asGrid(value).rows), undefined]),
  diag([value, offset], machine) {
    const matrix = asMatrix(value);
    const { rows, columns, elements } = matrix;
    if (offset) throw new Beyond("diag with an offset");
    if (rows === 1 || columns === 1)
      return made(machine, elements.length, elements.length, (i, j) => (i === j ? elements[i] : 0));
    return made(machine, Math.min(rows, columns), 1, (i) => entryOf(matrix, i, i));
  },
  tril: triangle((above, diagonal) => above <= diagonal),
  triu: triangle((above, diagonal) => above >= diagonal),
  kron(args, machine) {
    const [a, b] = [asMatrix(args[0]), asMatrix(args[1])];
    return made(machine, a.rows * b.rows, a.columns * b.columns, (i, j) =>
      machine.math.multiply(
        entryOf(a, Math.floor(i / b.rows), Math.floor(j / b.columns)),
        entryOf(b, i % b.rows, j % b.columns),
      ),
    );
  },
  trace: ([value], { math }) =>
    scalar(math.sum(asSquare(value).elements.filter((_, k) => k % (asSquare(value).rows + 1) === 0))),
  inv: ([value], machine) => leftDivided(machine, asSquare(value), identityMatrix(asSquare(value).rows)),
  det: ([value], machine) =>
    scalar(computed(machine, "determinant", 1, asSquare(value).rows, asSquare(value).elements)[0]),
  chol([value, side], machine, outputs) {
    const { rows, elements } = asSquare(value);
    const upper = matrixOf(rows, rows, computed(machine, "choleskyFactor", rows * rows, rows, elements));
    const fails = machine.math.compare("!=", upper.elements[0], upper.elements[0]);
    if (outputs < 2) machine.branch(fails, () => machine.raise("chol needs a positive definite matrix."));
    return [side && asString(side) === "lower" ? transposed(upper) : upper, scalar(fails)];
  },
  roots([value], machine) {
    const { elements } = asMatrix(value);
    const coefficients = elements.slice(
      Math.max(
        0,
        elements.findIndex((coefficient) => coefficient !== 0),
      ),
    );
    if (coefficients.length < 2) return EMPTY;
    const { math } = machine;
    const degree = coefficients.length - 1;
    const parts = computed(machine, "polynomialRoots", 2 * degree, coefficients);
    const rootAt = (k: number): Scalar => {
      const [re, im] = [parts[k], parts[degree + k]];
      if (im === 0) return re;
      const root = machine.local(elementStem(machine.stem, k, degree));
      machine.emit({ type: "assign", target: root, value: math.expr(math.choose(im, NaN, re)) });
      math.complexParts.set(root, [re, im]);
      return root;
    };
    return matrixOf(degree, 1, tabulate(degree, 1, rootAt));
  },
  polyval: ([coefficients, x], machine) =>
    mapped(x, (at) =>
      asMatrix(coefficients).elements.reduce(
        (sum, next) => machine.bounded(machine.math.add(machine.math.multiply(sum, at), next)),
        0,
      ),
    ),
};
