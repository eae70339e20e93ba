import { csvLibrary } from "#libraries";
import { decode, normalize } from "../parse/decode.js";
import { MOST_TITLE_ROWS, countNames, dataFault, isBlank, type Sheet, type SheetRow } from "./sheet.js";

const DELIMITERS = [",", ";", "\t", "|", " "];

function rowsOf(file: string, text: string, delimiter: string, firstLine: number, preview = 0): SheetRow[] {
  const spaced = delimiter === " " ? text.replace(/^[ \t]+|[ \t]+$/gm, "").replace(/[ \t]+/g, " ") : text;
  const { data, errors } = csvLibrary().parse<string[]>(spaced, { delimiter, newline: "\n", preview });
  let line = firstLine;
  const rows = data.map((cells) => {
    const row = { line, cells };
    line += cells.reduce((lines, cell) => lines + cell.split("\n").length - 1, 1);
    return row;
  });
  const open = preview === 0 ? errors.find(({ code }) => code === "MissingQuotes") : undefined;
  if (open) throw dataFault(file, `${file} has a quote that is never closed.`, rows[open.row ?? 0]?.line);
  return rows;
}

/** The delimiter is the one under which a row has most of the names; among those, the one that cuts that row finest. */
export function delimitedSheet(file: string, content: string | Uint8Array, names: readonly string[]): Sheet {
  const whole = normalize(typeof content === "string" ? content : decode(content));
  if (whole.slice(0, 1000).includes("\0")) throw dataFault(file, `${file} is neither a text file nor a workbook.`);
  // Excel's own way to name the delimiter.
  const [declaration = "", declared] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const scored = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows = rowsOf(file, text, delimiter, 1, MOST_TITLE_ROWS);
    const found = Math.max(0, ...rows.map((row) => countNames(row, names)));
    const widths = rows
      .filter((row) => !isBlank(row) && countNames(row, names) === found)
      .map(({ cells }) => cells.length);
    // A space cuts any title, so it must do better than the others.
    return {
      delimiter,
      found,
      width: delimiter === " " ? 0 : ((found > 0 ? widths[0] : widths[widths.length >> 1]) ?? 0),
    };
  });
  const { delimiter, width } = scored.reduce((best, next) =>
    (next.found - best.found || next.width - best.width) > 0 ? next : best,
  );
  // A single column may have decimal commas.
  const chosen = width === 1 && !declared ? ";" : delimiter;
  return { file, delimiter: chosen, rows: rowsOf(file, text, chosen, declaration ? 2 : 1) };
}
