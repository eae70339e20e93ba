// A result as tables and series. The terminal, the CSV files and the page only draw these.

import type { Root } from "../core/errors.js";
import type { Determinacy } from "../core/results.js";

export interface NumberFormat {
  readonly decimals: number;
  /** For numbers on a known scale, such as correlations: never an exponent. */
  readonly isFixed?: boolean;
  /** A size up to this is rounding. */
  readonly negligible?: number;
  /** What stands for a number that does not exist. */
  readonly missing?: string;
}

interface Placed {
  readonly offText?: boolean;
  readonly offPage?: boolean;
}

interface Titled extends Placed {
  readonly title: string;
  /** What follows the title, and keeps its letter case: a name or a formula. */
  readonly of?: string;
  /** These follow in parentheses. */
  readonly details?: readonly string[];
  readonly footnotes?: readonly string[];
}

/** Blocks that name one file are joined in it. `group` is a first column that tells them apart. */
interface InCsv {
  readonly file: string;
  readonly group?: readonly [header: string, value: string | number];
}

export interface Table extends Titled {
  readonly kind: "table";
  readonly corner?: string;
  readonly rows: readonly string[];
  /** A single "" for a list, which needs no heading. */
  readonly columns: readonly string[];
  valueAt(row: number, column: number): number;
  /** For all columns, or for each. */
  readonly format: NumberFormat | readonly NumberFormat[];
  /** Text beside each row, such as a long name. */
  readonly notes?: readonly (string | undefined)[];
  /** The side that holds the model's names, which a search narrows; the rows by default. */
  readonly namesIn?: "rows" | "columns";
  /** The rows and columns that are worth a terminal's room; all by default. */
  readonly brief?: { readonly rows?: readonly number[]; readonly columns?: readonly number[]; readonly rest?: string };
  /** The rows are percentages of a whole, which the page draws as bars. */
  readonly isShares?: boolean;
  /** It is what a paper would print, and is also written as LaTeX, to a file of this name. */
  readonly forPaper?: string;
  /** With `headers`, a line for each row, and tables side by side; with `entry`, a line for each cell. */
  readonly csv?: InCsv & { readonly key: string; readonly notes?: string } & (
      { readonly headers: readonly string[] } | { readonly entry: readonly [column: string, value: string] }
    );
}

export interface Curve {
  readonly name: string;
  readonly values: Float64Array;
  /** A level to compare with. */
  readonly reference?: number;
  /** It does not move, and so is only named. */
  readonly isStill?: boolean;
  readonly band?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** Series to draw with it, such as the data. */
  readonly beside?: readonly (readonly [label: string, values: Float64Array])[];
  /** Series of the same standing, such as the other chains. */
  readonly peers?: readonly (readonly [label: string, values: Float64Array])[];
  /** What it is the sum of; the page stacks them as bars. */
  readonly parts?: readonly (readonly [label: string, values: Float64Array])[];
  /** Its values in the periods before the first, for the page. */
  readonly past?: Float64Array;
}

/** Series along one axis. The page lays over each other those of several solves with one section, group and name. */
export interface Curves extends Titled {
  readonly kind: "curves";
  readonly section:
    "Policies" | "Responses" | "Plots" | "Paths" | "Estimates" | "Fit" | "History" | "Decomposition" | "Forecasts";
  /** The shock or the state that they share. */
  readonly group?: string;
  /** What each one is, as in "response to e". */
  readonly subject: string;
  /** Of responses: what they answer, and a sentence on what their values measure. */
  readonly impulse?: string;
  readonly units?: string;
  readonly axis: string;
  /** The first period, or the place of every value. */
  readonly x: number | Float64Array;
  /** Of each period. */
  readonly dates?: readonly string[];
  readonly curves: readonly Curve[];
  /** The values after this period are a terminal condition, and no part of the path. */
  readonly lastPeriod?: number;
  /** What holds in some periods: 1 there, and else 0. The page shades those. */
  readonly shading?: readonly (readonly [label: string, holds: Float64Array])[];
  /** On a terminal: a chart of each, or a table of some periods up to `last` with a sketch of the whole. */
  readonly inText?:
    "charts" | { readonly periods: readonly number[]; readonly last: number; readonly centre: "zero" | "last" };
  /** `headers` stand for the curves' names, where each block has a curve of another name. */
  readonly csv?: InCsv & { readonly headers?: readonly string[] };
}

export interface Roots extends Placed {
  readonly kind: "roots";
  readonly eigenvalues: readonly Root[];
  readonly determinacy?: Determinacy;
}

/** Sentences for the terminal. */
export interface Remark extends Placed {
  readonly kind: "remark";
  readonly lines: readonly (readonly [text: string, tone?: "good" | "bad"])[];
}

export type Block = Table | Curves | Roots | Remark;

export interface Presentation {
  /** A few words that tell this result from others. */
  readonly label: string;
  readonly summary?: string;
  /** A `solve` can be compared with others. A page shows a `prelude` only if there is no solve, a `preface` with the next one, and a `sequel` with the last. */
  readonly role: "solve" | "prelude" | "preface" | "sequel" | "aside";
  readonly blocks: readonly Block[];
}

export const inTextIf = (isShown: boolean, blocks: readonly Block[]): Block[] =>
  blocks.map((block) => (isShown ? block : { ...block, offText: true }));

export const formatOf = ({ format }: Pick<Table, "format">, column: number): NumberFormat =>
  "decimals" in format ? format : format[column];

export function fullTitle({ title, of, details = [] }: Titled, cased = title): string {
  return `${cased}${of ? ` ${of}` : ""}${details.length > 0 ? ` (${details.join("; ")})` : ""}`;
}

export function firstPeriodsOf(curve: Curve, periods: number): Curve {
  const cut = (values: Float64Array): Float64Array => values.subarray(0, periods);
  const { values, band, beside, parts } = curve;
  const [cutBeside, cutParts] = [beside, parts].map((list) => list?.map(([label, own]) => [label, cut(own)] as const));
  return {
    ...curve,
    values: cut(values),
    band: band && { lower: cut(band.lower), upper: cut(band.upper) },
    beside: cutBeside,
    parts: cutParts,
  };
}
