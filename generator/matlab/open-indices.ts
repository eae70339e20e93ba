// Indices and masks that depend on numbers, and so are left to the generated code.

import { picked, type Subscript } from "./indexing.js";
import type { Machine } from "./machine.js";
import {
  Beyond,
  Mistake,
  asMatrix,
  asScalar,
  matrixOf,
  reshaped,
  rowVector,
  scalar,
  tabulate,
  type Matrix,
  type Scalar,
  type Selection,
  type Value,
} from "./values.js";

const isOpen = (subscript: Subscript): boolean =>
  subscript?.kind === "selection" ||
  (subscript?.kind === "matrix" && subscript.elements.some((element) => typeof element !== "number"));

export const hasOpenIndex = (subscripts: readonly Subscript[]): boolean => subscripts.some(isOpen);

/** The matrix in an array of the generated code. */
export function inArray(machine: Machine, matrix: Matrix, stem: string): Matrix {
  const { math } = machine;
  const array = machine.local(stem, "array");
  machine.spend(matrix.elements.length);
  machine.emit({ type: "array", target: array, elements: matrix.elements.map((element) => math.expr(element)) });
  return { ...matrix, array, elements: matrix.elements.map((_, k) => math.call("element", array, k + 1)) };
}

export const countOf = ({ math }: Machine, { kept }: Selection): Scalar => math.sum(kept);

/** The one element that a mask keeps. Code that goes on with several is outside our subset. */
export function settled(machine: Machine, value: Value): Value {
  if (value.kind !== "selection") return value;
  const message =
    "This mask does not keep exactly one element, and saddlepath does not run code whose sizes depend on numbers.";
  const at = machine.context.problems.source.locate(machine.at);
  machine.branch(machine.math.compare("!=", countOf(machine, value), 1), () =>
    machine.end({ type: "fail", code: "unsupported", message, at }),
  );
  return scalar(keptAt(machine, value, 1));
}

/** The element at a place among those that are kept; NaN if there are fewer. */
function keptAt(machine: Machine, { elements, kept }: Selection, place: Scalar): Scalar {
  const { math } = machine;
  let [count, found]: Scalar[] = [0, NaN];
  elements.forEach((element, k) => {
    count = machine.hold(math.add(count, kept[k]), "count");
    found = machine.bounded(math.choose(math.and(kept[k], math.compare("==", count, place)), element, found));
  });
  return found;
}

/** The place of each entry that the subscripts name, counted from 1 down the columns, in the shape of the result. */
function placesIn(machine: Machine, { rows, columns }: Matrix, subscripts: readonly Subscript[]): Matrix {
  const { math } = machine;
  const indices = subscripts.map((subscript, k) => {
    const all = rowVector(Array.from({ length: [rows, columns][k] }, (_, place) => place + 1));
    if (subscript !== undefined && (subscript.kind !== "matrix" || subscript.type === "logical") && isOpen(subscript))
      return asMatrix(settled(machine, pickedOpenly(machine, all, [subscript])));
    return isOpen(subscript) || subscripts.length === 1 ? asMatrix(subscript) : picked(all, [subscript]);
  });
  const [down, across] = indices.map(({ elements }) => elements);
  if (!across) return indices[0];
  // A row outside the matrix must not run into the next column.
  const row = (i: number): Scalar =>
    math.choose(math.and(math.compare(">=", down[i], 1), math.compare("<=", down[i], rows)), down[i], NaN);
  return matrixOf(
    down.length,
    across.length,
    tabulate(down.length, across.length, (i, j) => math.add(row(i), math.multiply(rows, math.subtract(across[j], 1)))),
  );
}

/** The places, once the generated code has seen that the array has them. */
function checked(machine: Machine, places: readonly Scalar[], length: number, refuse: () => void): Scalar[] {
  const { math } = machine;
  return places.map((given) => {
    const place = machine.hold(given, "place");
    const isInside = math.and(math.compare(">=", place, 1), math.compare("<=", place, length));
    machine.branch(math.not(math.and(isInside, math.compare("==", place, math.call("floor", place)))), refuse);
    return place;
  });
}

const maskOf = (subscripts: readonly Subscript[]): Matrix | undefined =>
  subscripts.length === 1 && subscripts[0]?.kind === "matrix" && subscripts[0].type === "logical"
    ? subscripts[0]
    : undefined;

export function pickedOpenly(machine: Machine, value: Matrix | Selection, subscripts: readonly Subscript[]): Value {
  const { math } = machine;
  const [first] = subscripts;
  if (value.kind === "selection") {
    if (subscripts.length !== 1 || first === undefined) return asMatrix(value);
    if (first.kind === "selection" && first.kept.every((flag, k) => flag === value.kept[k]))
      return { ...value, kept: value.kept.map((flag, k) => math.and(flag, first.elements[k])) };
    return scalar(keptAt(machine, value, asScalar(first)));
  }
  const mask = maskOf(subscripts);
  if (mask && mask.elements.length !== value.elements.length) throw new Beyond("a mask of another size than its array");
  if (mask) return { kind: "selection", elements: value.elements, kept: mask.elements };
  const array = value.array ?? inArray(machine, value, "table").array!;
  if (subscripts.length === 1 && first?.kind === "selection")
    return { ...first, elements: first.elements.map((place) => math.call("element", array, place)) };
  const places = placesIn(machine, value, subscripts);
  const elements = checked(machine, places.elements, value.elements.length, () =>
    machine.raise("An index lies outside its array."),
  ).map((place) => math.call("element", array, place));
  const isLine =
    subscripts.length === 1 &&
    (places.rows === 1 || places.columns === 1) &&
    (value.rows === 1) !== (value.columns === 1);
  const [rows, columns] = !isLine
    ? [places.rows, places.columns]
    : value.rows === 1
      ? [1, elements.length]
      : [elements.length, 1];
  return matrixOf(rows, columns, elements, value.type);
}

/** The matrix after `matrix(subscripts) = given`, which does not enlarge it. It changes in place if it `ownsArray`. */
export function withOpenEntries(
  machine: Machine,
  matrix: Matrix,
  subscripts: readonly Subscript[],
  given: Value,
  ownsArray: boolean,
): Matrix {
  const { math } = machine;
  const mask = maskOf(subscripts);
  if (mask && isOpen(mask)) {
    const isAligned = given.kind === "selection" && given.kept.every((flag, k) => flag === mask.elements[k]);
    if (mask.elements.length !== matrix.elements.length) throw new Beyond("a mask of another size than its array");
    const entries = matrix.elements.map((old, k) =>
      math.choose(mask.elements[k], isAligned ? given.elements[k] : asScalar(given), old),
    );
    return machine.kept(reshaped(matrix, matrix.rows, matrix.columns, entries), machine.stem) as Matrix;
  }
  const all = reshaped(
    matrix,
    matrix.rows,
    matrix.columns,
    matrix.elements.map((_, k) => k + 1),
  );
  const places = (hasOpenIndex(subscripts) ? placesIn(machine, matrix, subscripts) : picked(all, subscripts)).elements;
  const { elements } = asMatrix(given);
  if (elements.length !== 1 && elements.length !== places.length)
    throw new Mistake("an assignment between arrays of different sizes");
  const stored = ownsArray && matrix.array ? matrix : inArray(machine, matrix, machine.stem);
  const message = "An index that depends on numbers lies outside its array, which cannot grow here.";
  const [at, hint] = [
    machine.context.problems.source.locate(machine.at),
    "Give the array its full size first, as with zeros.",
  ];
  const refuse = (): void => machine.end({ type: "fail", code: "unsupported", message, at, hint });
  const indices = checked(machine, places, matrix.elements.length, refuse).map((place) => math.expr(place));
  indices.forEach((index, k) =>
    machine.emit({ type: "store", target: stored.array!, index, value: math.expr(elements[k % elements.length]) }),
  );
  return ownsArray ? stored : (machine.kept(stored, machine.stem) as Matrix);
}
