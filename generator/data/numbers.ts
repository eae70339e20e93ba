// Numbers as people write them. A file has one decimal mark, so any cell may show which.

import { dataFault, textOf, type Sheet, type SheetCell } from "./sheet.js";

const MISSING = /^(|[+-]?nan|na|n\/a|n\.a\.|#n\/a|#nv|#n\/d|\.|\.\.|null|missing)$/i;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
/** Digits in groups of three, with this mark between them. */
const grouped = (mark: string): RegExp => new RegExp(`^[+-]?[1-9]\\d{0,2}(\\${mark}\\d{3})+(?![\\d\\${mark}e])`, "i");
const GROUPED = { ",": grouped(","), ".": grouped(".") };

type Mark = keyof typeof GROUPED;

/** Without typographic minus signs, and the spaces or apostrophes that only ever group digits. */
const plainText = (cell: SheetCell): string =>
  textOf(cell)
    .replace(/^"(.*)"$/, "$1")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/(?<=^[+-]?\d{1,3}(?:[\s'\u2019]\d{3})*)[\s'\u2019](?=\d{3}(?!\d))/g, "");

export const isMissing = (cell: SheetCell): boolean => MISSING.test(plainText(cell));

function read(text: string, mark: Mark): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const other = mark === "." ? "," : ".";
  const ungrouped = text.replace(GROUPED[other], (whole) => whole.replaceAll(other, ""));
  const plain = ungrouped.replace(mark, ".");
  return !ungrouped.includes(other) && PLAIN.test(plain) ? Number(plain.replace(/d/i, "e")) : undefined;
}

export const isNumeric = (cell: SheetCell): boolean =>
  typeof cell === "number" || read(plainText(cell), ".") !== undefined || read(plainText(cell), ",") !== undefined;

export interface PlacedCell {
  readonly cell: SheetCell;
  readonly name: string;
  readonly line: number;
}

function decimalMark({ file, delimiter }: Sheet, cells: readonly PlacedCell[]): Mark {
  const written = cells.filter(({ cell }) => typeof cell === "string" && /[.,]/.test(cell) && isNumeric(cell));
  const [point, comma] = ([",", "."] as const).map((other) =>
    written.find(({ cell }) => read(plainText(cell), other) === undefined),
  );
  if (point && comma) {
    const message = `${file} has both a decimal point, as in ${textOf(point.cell)} in line ${point.line}, and a decimal comma, as in ${textOf(comma.cell)}.`;
    throw dataFault(file, message, comma.line, "Write all numbers in one way.");
  }
  if (point || comma) return point ? "." : ",";
  const doubtful = written.find(({ cell }) => delimiter === ";" || textOf(cell).includes(","));
  if (!doubtful) return ".";
  const message = `In ${file}, the mark in ${textOf(doubtful.cell)} may start the decimals or group the thousands.`;
  throw dataFault(
    file,
    message,
    doubtful.line,
    "Save the numbers without separators for thousands, or with a fourth decimal.",
  );
}

/** NaN stands for a missing value. */
export function numbersOf(
  sheet: Sheet,
  columns: readonly (readonly PlacedCell[])[],
  advice = "Write a plain number, or leave a missing value empty, or as NaN, NA or #N/A.",
): number[][] {
  const mark = decimalMark(sheet, columns.flat());
  return columns.map((column) =>
    column.map(({ cell, name, line }) => {
      const value = typeof cell === "number" ? cell : isMissing(cell) ? NaN : read(plainText(cell), mark);
      if (value !== undefined) return value;
      const hint = textOf(cell).startsWith("=")
        ? "Open the workbook and save it, so that its formulas have values."
        : advice;
      throw dataFault(
        sheet.file,
        `${name} is "${textOf(cell)}" in line ${line} of ${sheet.file}, which is not a number.`,
        line,
        hint,
      );
    }),
  );
}
