// MATLAB's values while compiling. Every size, name and string is known; a number may be an expression.

import { LIMITS, figure } from "../parse/limits.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";

/** Code that is outside our subset. As a variable's value it does no harm until something needs it. */
export class Beyond {
  readonly kind = "unknown";
  /** `what` completes "saddlepath does not run …". */
  constructor(
    readonly what: string,
    public at?: number,
  ) {}
}

/** Code at which MATLAB itself would stop, and so what `try` catches. */
export class Mistake extends Beyond {}

export type Scalar = number | Expr;

/** Column by column. */
export interface Grid<Entry> {
  readonly rows: number;
  readonly columns: number;
  readonly elements: readonly Entry[];
}

export interface Matrix extends Grid<Scalar> {
  readonly kind: "matrix";
  readonly type: "double" | "logical" | "char";
  /** The array of the generated code that holds the elements, where an index is not known. It changes in place. */
  readonly array?: SymbolExpr;
}

export interface CellArray extends Grid<Value> {
  readonly kind: "cell";
  /** It stands for an array of structures. */
  readonly ofStructs?: boolean;
  /** One of Dynare's lists of names, which old code takes for a character matrix: `names(i, :)` is a string. */
  readonly ofNames?: boolean;
}

/** Fields that are made when they are read, as those of `oo_`. */
export interface LiveFields {
  get(field: string): Value | undefined;
  /** Only Dynare's own structures have this; a copy of one does not. */
  set?(field: string, value: Value): void;
  /** The same fields as they are now, for a variable to keep. */
  copy?(): LiveFields;
}

export interface Struct {
  readonly kind: "struct";
  readonly fields: ReadonlyMap<string, Value>;
  readonly live?: LiveFields;
}

export interface Handle {
  readonly kind: "handle";
  call(args: readonly Value[], outputs: number): Value[];
  /** Names for its arguments in generated code. */
  readonly inputs?: readonly string[];
}

/** The elements that a mask keeps, where the mask depends on numbers, and so their count does. */
export interface Selection {
  readonly kind: "selection";
  readonly elements: readonly Scalar[];
  readonly kept: readonly Scalar[];
}

export type Value = Matrix | CellArray | Struct | Handle | Selection | Beyond;

export const matrixOf = (
  rows: number,
  columns: number,
  elements: readonly Scalar[],
  type: Matrix["type"] = "double",
): Matrix => ({ kind: "matrix", rows, columns, elements, type });

export const scalar = (element: Scalar): Matrix => matrixOf(1, 1, [element]);
export const logical = (element: Scalar | boolean): Matrix =>
  matrixOf(1, 1, [typeof element === "boolean" ? Number(element) : element], "logical");
export const rowVector = (elements: readonly Scalar[]): Matrix => matrixOf(1, elements.length, elements);
export const columnVector = (elements: readonly Scalar[]): Matrix => matrixOf(elements.length, 1, elements);
export const EMPTY = matrixOf(0, 0, []);

export const cellOf = (rows: number, columns: number, elements: readonly Value[]): CellArray => ({
  kind: "cell",
  rows,
  columns,
  elements,
});

export const structOf = (fields: Readonly<Record<string, Value>>): Struct => ({
  kind: "struct",
  fields: new Map(Object.entries(fields)),
});

export const liveStruct = (live: LiveFields): Struct => ({ kind: "struct", fields: new Map(), live });

export const stringValue = (text: string): Matrix =>
  matrixOf(
    text === "" ? 0 : 1,
    text.length,
    Array.from({ length: text.length }, (_, i) => text.charCodeAt(i)),
    "char",
  );

export const stringList = (texts: readonly string[]): CellArray => cellOf(texts.length, 1, texts.map(stringValue));

/** Strings as the rows of a matrix, padded with blanks. */
export function characterMatrix(texts: readonly string[]): Matrix {
  const width = texts.reduce((widest, { length }) => Math.max(widest, length), 0);
  const codeAt = (k: number): number => (texts[k % texts.length][Math.floor(k / texts.length)] ?? " ").charCodeAt(0);
  return matrixOf(
    texts.length,
    width,
    Array.from({ length: texts.length * width }, (_, k) => codeAt(k)),
    "char",
  );
}

export function requireKnown<Given extends Value>(value: Given | undefined): Exclude<Given, Beyond> {
  if (value === undefined) throw new Mistake("a call with too few arguments");
  if (value instanceof Beyond) throw value;
  return value as Exclude<Given, Beyond>;
}

const KIND_NAMES = {
  cell: "a cell array",
  struct: "a structure",
  handle: "a function",
  selection: "a list whose length depends on numbers",
};

export function asMatrix(given: Value | undefined): Matrix {
  const value = requireKnown(given);
  if (value.kind === "matrix") return value;
  throw new Beyond(`code that takes ${KIND_NAMES[value.kind]} for numbers`);
}

export function asScalar(value: Value | undefined): Scalar {
  const { elements } = asMatrix(value);
  if (elements.length !== 1) throw new Beyond(`code that takes ${elements.length} numbers for one`);
  return elements[0];
}

export function known(element: Scalar): number {
  if (typeof element === "number") return element;
  throw new Beyond("a size, a name or an option that depends on a parameter");
}

export const knownScalar = (value: Value | undefined): number => known(asScalar(value));

export const isString = (value: Value | undefined): value is Matrix & { type: "char" } =>
  value?.kind === "matrix" && value.type === "char";

export function rowStrings(value: Value | undefined): string[] {
  const { rows, columns, elements } = asMatrix(value);
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => String.fromCharCode(known(elements[j * rows + i]))).join(""),
  );
}

export function asString(value: Value | undefined): string {
  const texts = rowStrings(value);
  if (texts.length > 1 || (texts.length === 1 && !isString(value)))
    throw new Beyond("code that takes numbers or several strings for one string");
  return texts[0] ?? "";
}

/** The strings of a cell array, or the rows of a character matrix without their padding. */
export function asStrings(value: Value | undefined): string[] {
  if (value?.kind === "cell") return value.elements.map(asString);
  const texts = rowStrings(value);
  return texts.length > 1 ? texts.map((text) => text.trimEnd()) : [asString(value)];
}

export function sizeOfValue(given: Value | undefined): [rows: number, columns: number] {
  const value = requireKnown(given);
  if (value.kind === "selection") asMatrix(value);
  return "rows" in value ? [value.rows, value.columns] : [1, 1];
}

export function requireElements(count: number): number {
  if (count <= LIMITS.matlabElements) return count;
  throw new Beyond(`an array of more than ${figure(LIMITS.matlabElements)} elements`);
}

/** The entries of a grid, column by column. */
export function tabulate<Entry>(
  rows: number,
  columns: number,
  entryAt: (row: number, column: number) => Entry,
): Entry[] {
  return Array.from({ length: requireElements(rows * columns) }, (_, k) => entryAt(k % rows, Math.floor(k / rows)));
}

/** Another grid of the same kind. */
export function reshaped<Of extends Matrix | CellArray>(
  grid: Of,
  rows: number,
  columns: number,
  elements: readonly Of["elements"][number][],
): Of {
  return { ...grid, rows, columns, elements, array: undefined };
}

export function transposed<Of extends Matrix | CellArray>(grid: Of): Of {
  const { rows, columns, elements } = grid;
  return reshaped(
    grid,
    columns,
    rows,
    tabulate(columns, rows, (i, j) => elements[i * rows + j]),
  );
}

export function fieldOf({ fields, live }: Struct, name: string): Value | undefined {
  return fields.get(name) ?? live?.get(name);
}
