// From cells to series: the row of names, the rows of data below it, and their dates.

import { byName, counted } from "../../runtime/core/names.js";
import type { Data } from "../../runtime/core/observation.js";
import { datesOf, isDate, isDateHeading } from "./date-column.js";
import { isMissing, isNumeric, numbersOf, type PlacedCell } from "./numbers.js";
import {
  MOST_TITLE_ROWS,
  countNames,
  dataFault,
  isBlank,
  missingSeries,
  placesOfNames,
  textOf,
  type Sheet,
  type SheetRow,
} from "./sheet.js";

function headerOf({ rows }: Sheet, names: readonly string[]): number {
  const counts = rows.slice(0, MOST_TITLE_ROWS).map((row) => countNames(row, names));
  const most = Math.max(0, ...counts);
  const firstNumbers = rows.findIndex(
    ({ cells }) => cells.filter(isNumeric).length >= Math.max(1, cells.filter((cell) => textOf(cell)).length / 2),
  );
  if (most > 0) return Math.max(counts.slice(0, Math.max(0, firstNumbers)).lastIndexOf(most), counts.indexOf(most));
  return rows.slice(0, firstNumbers < 0 ? 1 : firstNumbers).findLastIndex((row) => !isBlank(row));
}

/** Without the notes above and below the data. */
function bodyOf(rows: readonly SheetRow[], places: readonly number[]): SheetRow[] {
  const isData = ({ cells }: SheetRow): boolean =>
    isDate(cells[0]) ||
    places.some(
      (place) =>
        textOf(cells[place]) !== "" && (isMissing(cells[place]) || /^[-+\u2212(]?[.,]?\d/.test(textOf(cells[place]))),
    ) ||
    (cells.length > 1 && cells.some(isNumeric));
  const uncommented = rows.filter(({ cells: [first] }) => !/^(#(?![A-Z/0]+[!?]?$)|%|\/\/)/.test(textOf(first)));
  const [first, last] = [uncommented.findIndex(isData), uncommented.findLastIndex(isData)];
  // A row of empty cells next to the data may be a period, so it stays for the caller to judge.
  let from = first;
  while (from > 0 && isBlank(uncommented[from - 1])) from--;
  return first < 0 ? [] : uncommented.slice(from, last + 1);
}

function requireWidths(
  { file, delimiter }: Sheet,
  header: SheetRow,
  rows: readonly SheetRow[],
  lastNeeded: number,
): void {
  const width = header.cells.findLastIndex((cell) => textOf(cell) !== "") + 1;
  for (const { line, cells } of delimiter === undefined ? [] : rows) {
    const isLong = cells.length > header.cells.length && cells.slice(width).some((cell) => textOf(cell) !== "");
    if (!isLong && (cells.length >= width || (cells.length > lastNeeded && delimiter !== " "))) continue;
    const hint =
      isLong && delimiter === ","
        ? "With decimal commas, separate the cells by semicolons."
        : "Give each row a cell for each name; a missing value is NaN.";
    throw dataFault(
      file,
      `Line ${line} of ${file} has ${counted(cells.length, "cell")}, and the row of names has ${width}.`,
      line,
      hint,
    );
  }
}

export function tableData(sheet: Sheet, names: readonly string[]): Data {
  const { file, delimiter } = sheet;
  const top = headerOf(sheet, names);
  if (top < 0) throw missingSeries(file, names, []);
  const below = sheet.rows.slice(top + 1);
  const filled = below.filter((row) => !isBlank(row));
  // R leaves out the cell above its row names.
  const lacksCorner =
    filled.length > 0 &&
    filled.every(
      ({ cells }, k) =>
        cells.length === sheet.rows[top].cells.length + 1 &&
        (isDate(cells[0]) || (filled.length > 2 && textOf(cells[0]) === `${k + 1}`)) &&
        textOf(cells.at(-1)) !== "",
    ) &&
    !isDateHeading(textOf(sheet.rows[top].cells[0]));
  const header = lacksCorner ? { ...sheet.rows[top], cells: ["", ...sheet.rows[top].cells] } : sheet.rows[top];
  const found = Array.from(header.cells, textOf);
  const places = placesOfNames(file, names, found, header.line);
  const body = bodyOf(below, places);
  const rows = body.filter((row) => !isBlank(row));
  if (rows.length === 0) throw dataFault(file, `${file} has no data below its row of names.`, header.line);
  requireWidths(sheet, header, rows, Math.max(...places));
  const columnAt = (place: number): PlacedCell[] =>
    rows.map(({ cells, line }) => ({ cell: cells[place], name: found[place] ?? "", line }));
  let dates: readonly string[] | undefined;
  for (const place of found.keys())
    if (!places.includes(place) && (place === 0 || isDateHeading(found[place])))
      dates ??= datesOf(file, columnAt(place));
  // An empty line of a text file with several columns is no row of empty cells.
  const doubtful = dates
    ? undefined
    : body.find((row) => isBlank(row) && (delimiter === undefined || row.cells.length >= found.length));
  if (doubtful)
    throw dataFault(
      file,
      `Line ${doubtful.line} of ${file} is empty. With no dates, it may or may not be a period.`,
      doubtful.line,
      "Remove it, or write NaN in it.",
    );
  const columns = numbersOf(sheet, places.map(columnAt));
  return { series: byName(names, (k) => columns[k]), dates };
}
