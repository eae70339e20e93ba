import { workbookLibrary } from "#libraries";
import type { CellObject, WorkBook } from "@e965/xlsx";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { DataSource } from "../../runtime/core/observation.js";
import type { WorkbookLibrary } from "../matlab/companions.js";
import { countNames, dataFault, looseName, type Sheet, type SheetCell } from "./sheet.js";

/** An xlsx file is a zip archive, and an xls file a compound document. */
export const isWorkbook = (content: string | Uint8Array): content is Uint8Array =>
  typeof content !== "string" &&
  ((content[0] === 0x50 && content[1] === 0x4b && content[2] === 3) || (content[0] === 0xd0 && content[1] === 0xcf));

/** Excel's code for #N/A. */
const NOT_AVAILABLE = 0x2a;

function cellOfWorkbook(cell: CellObject | undefined): SheetCell {
  if (cell?.t === "e") return cell.v === NOT_AVAILABLE ? "#N/A" : (cell.w ?? "#VALUE!");
  // A program that writes formulas need not compute them.
  if (cell?.f !== undefined && (cell.v === undefined || cell.t === "z")) return `=${cell.f}`;
  if (cell?.t === "z") return undefined;
  return typeof cell?.v === "boolean" ? String(cell.v) : cell?.v;
}

/** The first and the last row and column of a range such as B2:D200, counted from 0. */
function cornersOf(file: string, range: string | undefined): readonly number[] {
  if (!range) return [0, Infinity, 0, Infinity];
  const [, left, top, right, bottom] =
    /^([A-Z]+)(\d*):([A-Z]+)(\d*)$/.exec(range.toUpperCase().replaceAll("$", "")) ?? [];
  if (!left) throw dataFault(file, `xls_range is "${range}", which is no range such as B2:D200.`);
  const columnAt = (letters: string): number =>
    [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
  return [Number(top || 1) - 1, Number(bottom || Infinity) - 1, columnAt(left), columnAt(right)];
}

export function workbookSheet(
  file: string,
  content: Uint8Array,
  { sheet, range, names }: DataSource,
  given: WorkbookLibrary | undefined,
): Sheet {
  const library = given ?? workbookLibrary();
  if (!library)
    throw new SaddlepathError("unsupported", `${file} is a workbook, and this page has no library for those.`, {
      hint: "Give the SheetJS module as the option xlsx, or save the data as CSV.",
    });
  let book: WorkBook;
  try {
    book = library.read(content, {
      dense: true,
      cellDates: true,
      UTC: true,
      sheetStubs: true,
      cellHTML: false,
    }) as WorkBook;
  } catch (error) {
    throw dataFault(file, `${file} cannot be opened as a workbook: ${(error as Error).message}`);
  }
  const [top, bottom, left, right] = cornersOf(file, range);
  const titles = book.SheetNames;
  const sheetCalled = (title: string): Sheet => {
    const cells: (CellObject | undefined)[][] = book.Sheets[title]["!data"] ?? [];
    const rows = Array.from(cells.slice(top, bottom + 1), (row = [], k) => ({
      line: top + k + 1,
      cells: Array.from(row.slice(left, right + 1), cellOfWorkbook),
    }));
    return { file: titles.length > 1 ? `${file} (sheet ${title})` : file, rows };
  };
  const isNamedIn = (title: string): boolean => sheetCalled(title).rows.some((row) => countNames(row, names) > 0);
  return sheetCalled(sheet === undefined ? likelyTitle(file, titles, isNamedIn) : titleOf(file, titles, sheet));
}

function titleOf(file: string, titles: readonly string[], sheet: string): string {
  const title =
    titles.find((own) => own === sheet) ??
    titles.find((own) => looseName(own) === looseName(sheet)) ??
    (/^\d+$/.test(sheet) ? titles[Number(sheet) - 1] : undefined);
  if (title === undefined) throw dataFault(file, `${file} has no sheet "${sheet}". It has: ${titles.join(", ")}.`);
  return title;
}

/** The first sheet, as in Dynare, unless that is only a cover. */
function likelyTitle(file: string, titles: readonly string[], hasSeries: (title: string) => boolean): string {
  const [only = titles[0], ...rivals] = hasSeries(titles[0]) ? [] : titles.filter(hasSeries);
  if (rivals.length === 0) return only;
  const message = `The series are on several sheets of ${file}: ${[only, ...rivals].join(", ")}.`;
  throw dataFault(file, message, undefined, "Choose one with xls_sheet.");
}
