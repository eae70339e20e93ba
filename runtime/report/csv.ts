export type Cell = string | number | undefined;

/** A number that does not exist is empty. Text that a spreadsheet would take for a formula gets an apostrophe. */
function field(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(field).join(",")}\n`;

/** Excel reads UTF-8 only after a byte-order mark, which R does not expect; so it is there only where it is needed. */
export function csvTable(header: readonly string[], rows: Iterable<readonly Cell[]>): string {
  const text = csvLine(header) + Array.from(rows, csvLine).join("");
  return /[^\n -~]/.test(text) ? `\uFEFF${text}` : text;
}
