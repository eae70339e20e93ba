import { SaddlepathError } from "../../runtime/core/errors.js";
import { didYouMean } from "../../runtime/core/names.js";

/** A workbook's date is its day in UTC. */
export type SheetCell = string | number | Date | undefined;

export interface SheetRow {
  /** In the file, counted from 1. */
  readonly line: number;
  readonly cells: readonly SheetCell[];
}

/** The cells of a text file or of a workbook's sheet. */
export interface Sheet {
  readonly file: string;
  readonly rows: readonly SheetRow[];
  /** Of a text file. */
  readonly delimiter?: string;
}

export const textOf = (cell: SheetCell): string =>
  cell instanceof Date
    ? cell.toISOString().slice(0, 10)
    : String(cell ?? "")
        .replace(/[\u200B-\u200F\u2060\uFEFF]/g, "")
        .trim();

export const isBlank = ({ cells }: SheetRow): boolean => cells.every((cell) => textOf(cell) === "");

/** A name as people may spell it: in another case, or in quotes. */
export const looseName = (name: string): string =>
  name
    .replace(/^['"\u201c\u2018]|['"\u201d\u2019]$/g, "")
    .trim()
    .toLowerCase();

export function countNames({ cells }: SheetRow, names: readonly string[]): number {
  const found = new Set(cells.map((cell) => looseName(textOf(cell))));
  return names.filter((name) => found.has(looseName(name))).length;
}

/** A header below so many rows is not looked for. */
export const MOST_TITLE_ROWS = 100;

export function dataFault(file: string, message: string, line?: number, hint?: string): SaddlepathError {
  return new SaddlepathError("invalid-value", message, { at: line === undefined ? undefined : { file, line }, hint });
}

const MOST_LISTED = 40;

export function missingSeries(file: string, missing: readonly string[], found: readonly string[]): SaddlepathError {
  const listed = found.length > MOST_LISTED ? [...found.slice(0, MOST_LISTED), "…"] : found;
  const rest = found.length > 0 ? `It has: ${listed.join(", ")}.` : "It has no row of names above its numbers.";
  return dataFault(file, `${file} has no series ${missing.join(", ")}.${didYouMean(missing[0], found)} ${rest}`);
}

/** The place of each name among those found: the same name, or else the only one that differs in case. */
export function placesOfNames(
  file: string,
  names: readonly string[],
  found: readonly string[],
  line?: number,
): number[] {
  const places = names.map((name) => {
    const among = (holds: (own: string) => boolean): number[] =>
      found.flatMap((own, place) => (holds(own) ? [place] : []));
    const exact = among((own) => own === name);
    const matches =
      exact.length > 0 ? exact : among((own) => looseName(own) === looseName(name) && !names.includes(own));
    const rivals =
      exact.length > 0 ? [] : names.filter((other) => !found.includes(other) && looseName(other) === looseName(name));
    if (matches.length > 1)
      throw dataFault(
        file,
        `${file} has ${matches.length} series that could be ${name}.`,
        line,
        "Keep one, or rename the others.",
      );
    return rivals.length > 1 ? -1 : (matches[0] ?? -1);
  });
  const missing = names.filter((_, k) => places[k] < 0);
  if (missing.length > 0) throw missingSeries(file, missing, found.filter(Boolean));
  return places;
}
