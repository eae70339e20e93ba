import type { HigherDerivatives } from "../../core/model.js";
import { orderingsOf } from "../../linalg/symmetric.js";

/** A derivative, by its rising indices. At order 2, c repeats b. */
export interface CurvedEntry {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** In how many sequences the indices can stand. */
  readonly orderings: number;
}

/** The higher derivatives of one equation. They are indexed within its own few columns. */
export interface CurvedEquation {
  readonly row: number;
  /** The columns of the dynamic model that it is not linear in. */
  readonly columns: readonly number[];
  /** For each order from 2: its entries, with indices into `columns`, and where their values begin. */
  readonly entries: readonly (readonly CurvedEntry[])[];
  readonly starts: readonly number[];
}

/** The equations that are not linear, given the second derivatives and perhaps the third. */
export function curvedEquations(derivatives: readonly HigherDerivatives[]): CurvedEquation[] {
  const curved: CurvedEquation[] = [];
  let starts = derivatives.map(() => 0);
  for (let row = 0; row < derivatives[0].sparsity.length; row++) {
    const global = derivatives.map(({ sparsity }) => sparsity[row]);
    const columns = [...new Set(global.flat(2))].sort((a, b) => a - b);
    const local = new Map(columns.map((column, index) => [column, index]));
    const entryOf = (entry: readonly number[]): CurvedEntry => {
      const [a, b, c = b] = entry.map((column) => local.get(column)!);
      return { a, b, c, orderings: entry.length > 2 ? orderingsOf(a, b, c) : a === b ? 1 : 2 };
    };
    const entries = global.map((list) => list.map(entryOf));
    if (columns.length > 0) curved.push({ row, columns, entries, starts });
    starts = starts.map((start, order) => start + global[order].length);
  }
  return curved;
}
