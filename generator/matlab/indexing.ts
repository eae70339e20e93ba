import {
  Beyond,
  EMPTY,
  Mistake,
  asMatrix,
  asString,
  cellOf,
  isString,
  matrixOf,
  requireElements,
  requireKnown,
  reshaped,
  rowVector,
  structOf,
  tabulate,
  transposed,
  type CellArray,
  type Matrix,
  type Scalar,
  type Value,
} from "./values.js";

type Indexable = Matrix | CellArray;

/** A bare ":" is undefined. */
export type Subscript = Value | undefined;

function placesOf(subscript: Subscript, length: number): number[] {
  if (subscript === undefined || (isString(subscript) && asString(subscript) === ":"))
    return Array.from({ length }, (_, k) => k);
  const { elements, type } = asMatrix(subscript);
  if (elements.some((element) => typeof element !== "number"))
    throw new Beyond("this use of an index that depends on numbers");
  if (type === "logical") return elements.flatMap((element, k) => (element === 0 ? [] : k));
  const wrong = elements.find((element) => !Number.isInteger(element) || (element as number) < 1);
  if (wrong !== undefined) throw new Mistake(`an index of ${wrong}`);
  return (elements as number[]).map((index) => index - 1);
}

const highest = (places: readonly number[]): number => places.reduce((most, place) => Math.max(most, place + 1), 0);

/** Subscripts after the second must be 1. */
export function planar(subscripts: readonly Subscript[]): readonly Subscript[] {
  if (subscripts.slice(2).some((subscript) => placesOf(subscript, 1).join() !== "0"))
    throw new Beyond("arrays of three dimensions");
  return subscripts.slice(0, 2);
}

/** `grid(subscripts)`, where all of them are known. */
export function picked<Of extends Indexable>(grid: Of, subscripts: readonly Subscript[]): Of {
  if (subscripts.length === 0) return grid;
  const { rows, columns, elements } = grid;
  const lengths = subscripts.length === 1 ? [elements.length] : [rows, columns];
  const [down, across] = subscripts.map((subscript, k) => placesOf(subscript, lengths[k]));
  if (highest(down) > lengths[0] || (across && highest(across) > columns))
    throw new Mistake("an index past the end of an array");
  if (across)
    return reshaped(
      grid,
      down.length,
      across.length,
      tabulate(down.length, across.length, (i, j) => elements[across[j] * rows + down[i]]),
    );
  const [index] = subscripts as (Matrix | undefined)[];
  const isList = !index || isString(index) || index.rows === 1 || index.columns === 1;
  let shape = !index || isString(index) ? [down.length, 1] : [index.rows, index.columns];
  if (index?.type === "logical")
    shape =
      index.elements.length === 1 ? [down.length, down.length] : index.rows === 1 ? [1, down.length] : [down.length, 1];
  if (index && !isString(index) && isList && elements.length !== 1 && (rows === 1 || columns === 1))
    shape = rows === 1 ? [1, down.length] : [down.length, 1];
  return reshaped(
    grid,
    shape[0],
    shape[1],
    down.map((place) => elements[place]),
  );
}

/** The grid after `grid(subscripts) = given`, which may enlarge it. */
export function withEntries<Of extends Indexable>(grid: Of, subscripts: readonly Subscript[], given: Of): Of {
  const { rows, columns, elements } = grid;
  const filler = grid.kind === "matrix" ? 0 : grid.ofStructs ? structOf({}) : EMPTY;
  const count = given.elements.length;
  let [height, width] = [rows, columns];
  let places: number[];
  if (subscripts.length === 1) {
    places = placesOf(subscripts[0], elements.length);
    const length = highest(places);
    if (length > elements.length && rows > 1 && columns > 1)
      throw new Mistake("an assignment past the end of a matrix");
    if (length > elements.length) [height, width] = columns === 1 && rows > 1 ? [length, 1] : [1, length];
  } else {
    // In an empty array, ":" takes its length from what is given.
    const isRest = (k: number): boolean =>
      subscripts[1 - k] !== undefined && placesOf(subscripts[1 - k], 0).length === 1;
    const lengths =
      rows + columns > 0
        ? [rows, columns]
        : [given.rows, given.columns].map((length, k) => (isRest(k) ? count : length));
    const [down, across] = subscripts.map((subscript, k) => placesOf(subscript, lengths[k]));
    const isLine = (down.length === 1 || across.length === 1) && (given.rows === 1 || given.columns === 1);
    if (count !== 1 && !isLine && given.rows !== down.length)
      throw new Mistake("an assignment between arrays of different sizes");
    [height, width] = [Math.max(rows, highest(down)), Math.max(columns, highest(across))];
    places = tabulate(down.length, across.length, (i, j) => across[j] * height + down[i]);
  }
  if (count !== 1 && count !== places.length) throw new Mistake("an assignment between arrays of different sizes");
  const entries =
    height === rows && width === columns
      ? [...elements]
      : tabulate(height, width, (i, j) => (i < rows && j < columns ? elements[j * rows + i] : filler));
  places.forEach((place, k) => (entries[place] = given.elements[k % count]));
  return reshaped(grid, height, width, entries);
}

/** The grid after `grid(subscripts) = []`. */
export function withoutEntries<Of extends Indexable>(grid: Of, subscripts: readonly Subscript[]): Of {
  const others = (subscript: Subscript, length: number): Matrix => {
    const dropped = new Set(placesOf(subscript, length));
    if (highest([...dropped]) > length) throw new Mistake("an index past the end of an array");
    return rowVector(Array.from({ length }, (_, k) => k + 1).filter((index) => !dropped.has(index - 1)));
  };
  const [first, second] = subscripts;
  if (subscripts.length === 1) {
    const rest = others(first, grid.elements.length);
    return rest.elements.length === grid.elements.length ? grid : picked(grid, [rest]);
  }
  if (second === undefined) return picked(grid, [others(first, grid.rows), undefined]);
  if (first === undefined) return picked(grid, [undefined, others(second, grid.columns)]);
  throw new Beyond("this way to delete entries");
}

/** `[a, b]` or, `downwards`, `[a; b]`. */
export function concatenated(values: readonly Value[], downwards: boolean): Value {
  const all = values.map(requireKnown);
  if (all.length === 1) return all[0];
  const isCell = all.some(({ kind }) => kind === "cell" || kind === "struct");
  const asGrid = (value: Value): Indexable =>
    !isCell || (value.kind === "matrix" && value.elements.length === 0)
      ? asMatrix(value)
      : value.kind === "cell"
        ? value
        : cellOf(1, 1, [value]);
  const grids = all.map(asGrid);
  const full = grids.filter(({ elements }) => elements.length > 0);
  const parts = downwards ? full.map(transposed) : full;
  if (parts.some(({ rows }) => rows !== parts[0].rows)) throw new Mistake("a list of arrays whose sizes do not fit");
  const [rows, columns] = [parts[0]?.rows ?? 0, parts.reduce((total, part) => total + part.columns, 0)];
  requireElements(rows * columns);
  const elements = parts.flatMap((part): readonly unknown[] => part.elements);
  const types = grids.map((grid) => (grid as Matrix).type);
  const type = types.includes("char")
    ? "char"
    : types.length > 0 && types.every((own) => own === "logical")
      ? "logical"
      : "double";
  const ofStructs = isCell && all.every((value) => value.kind !== "cell" || value.ofStructs);
  const whole = isCell
    ? { ...cellOf(rows, columns, elements as Value[]), ofStructs }
    : matrixOf(rows, columns, elements as Scalar[], type);
  return downwards ? transposed(whole) : whole;
}
