// MATLAB code is run while compiling. Shapes and strings are known then, but a number may depend on parameters, which
// the caller can still override: so each element is an expression, and the generated program computes it.

import type { Expr } from "../symbolic/expr.js";

/** Elements are stored column by column. A scalar is 1 × 1. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly elements: readonly Expr[];
}

export type Value = Matrix | string;

/** Thrown for code outside the subset that we run. `what` completes "saddlepath does not run …". */
export class Beyond extends Error {
  constructor(
    readonly what: string,
    /** Where that code stands, if it is in an earlier statement. */
    public at?: number,
  ) {
    super(what);
  }
}

export const scalar = (element: Expr): Matrix => ({ rows: 1, columns: 1, elements: [element] });
export const rowVector = (elements: readonly Expr[]): Matrix => ({ rows: 1, columns: elements.length, elements });

export function asMatrix(value: Value): Matrix {
  if (typeof value === "string") throw new Beyond("arithmetic on strings");
  return value;
}

export function asScalar(value: Value): Expr {
  const { elements } = asMatrix(value);
  if (elements.length !== 1) throw new Beyond("a vector in place of one number");
  return elements[0];
}

export function asVector(value: Value): Matrix {
  const matrix = asMatrix(value);
  if (matrix.rows > 1 && matrix.columns > 1) throw new Beyond("this operation on a matrix");
  return matrix;
}

export function asString(value: Value | undefined): string {
  if (typeof value !== "string") throw new Beyond("a number in place of a string");
  return value;
}

export function transpose({ rows, columns, elements }: Matrix): Matrix {
  return {
    rows: columns,
    columns: rows,
    elements: elements.map((_, i) => elements[(i % columns) * rows + Math.floor(i / columns)]),
  };
}

/** [a, b, …]. */
export function sideBySide(parts: readonly Matrix[]): Matrix {
  const filled = parts.filter(({ elements }) => elements.length > 0);
  const rows = filled[0]?.rows ?? 0;
  if (filled.some((part) => part.rows !== rows)) throw new Beyond("a matrix whose rows differ in length");
  const elements = filled.flatMap((part) => part.elements);
  return { rows, columns: rows && elements.length / rows, elements };
}

/** Element by element; a scalar goes with any shape. */
export function combine(a: Matrix, b: Matrix, operation: (x: Expr, y: Expr) => Expr): Matrix {
  if (b.elements.length === 1) return { ...a, elements: a.elements.map((x) => operation(x, b.elements[0])) };
  if (a.elements.length === 1) return { ...b, elements: b.elements.map((y) => operation(a.elements[0], y)) };
  if (a.rows !== b.rows || a.columns !== b.columns) throw new Beyond("arithmetic on matrices of different shapes");
  return { ...a, elements: a.elements.map((x, i) => operation(x, b.elements[i])) };
}
