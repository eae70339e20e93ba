// What the results page reads. In its JSON a Float64Array is `{ "": base64 }`, and a number that is not finite is null.

import type { Diagnostic, Root } from "../../runtime/errors.js";
import type { Series } from "../../runtime/program/session.js";
import type { Determinacy, Paths, PolicySlice, Values } from "../../runtime/results.js";
import type { TypesetEquation } from "../inspect/latex-files.js";

export interface PageTable {
  readonly title: string;
  readonly note?: string;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** Row by row. */
  readonly values: Float64Array;
  /** Which side the search narrows. */
  readonly searched: "rows" | "columns";
}

/** One command's results. */
export interface PageSolve {
  readonly label: string;
  readonly summary?: string;
  readonly irfs?: Readonly<Record<string, Paths>>;
  readonly paths?: {
    readonly series: Paths;
    readonly firstPeriod: number;
    readonly steadyState: Values;
    readonly note?: string;
  };
  readonly slices?: Readonly<Record<string, PolicySlice>>;
  /** In percent: a row for each variable, and a column for each shock. */
  readonly decomposition?: PageTable;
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
  readonly plots: readonly Series[];
  readonly equations: readonly TypesetEquation[];
  readonly diagnostics: readonly Diagnostic[];
}
