// What the results page reads. In its JSON a Float64Array is `{ "": base64 }`, and a number that is not finite is null.

import type { Diagnostic, Root } from "../../runtime/core/errors.js";
import type { Determinacy } from "../../runtime/core/results.js";
import type { Curves, Table } from "../../runtime/report/presentation.js";
import type { TypesetEquation } from "../inspect/latex-files.js";

export type PageTable = Pick<Table, "title" | "rows" | "columns" | "notes" | "namesIn" | "isShares" | "format"> & {
  readonly note?: string;
  /** Of a table that goes into a paper. */
  readonly latex?: string;
  /** Row by row. */
  readonly values: Float64Array;
};

export type PageCurves = Pick<
  Curves,
  "section" | "group" | "subject" | "impulse" | "units" | "axis" | "x" | "dates" | "curves" | "shading"
> & {
  readonly note?: string;
  /** Of a plot, where several runs are compared: the one that it is from. */
  readonly run?: string;
};

/** One command's results. */
export interface PageSolve {
  readonly label: string;
  readonly summary?: string;
  readonly curves: readonly PageCurves[];
  readonly tables: readonly PageTable[];
}

export interface PageRoots {
  readonly label: string;
  readonly eigenvalues: readonly Root[];
  readonly determinacy?: Determinacy;
}

export interface PageData {
  readonly name: string;
  readonly longNames: readonly (readonly [name: string, longName: string])[];
  readonly solves: readonly PageSolve[];
  readonly roots: readonly PageRoots[];
  readonly plots: readonly PageCurves[];
  readonly equations: readonly TypesetEquation[];
  readonly diagnostics: readonly Diagnostic[];
}
