import { paint, type Style } from "./style.js";
import { harmless, truncate, widthOf, wrap } from "./text.js";

export interface Row {
  readonly label: string;
  /** Formatted numbers, aligned to the right. */
  readonly cells: readonly string[];
  /** Text after the cells, such as a long name. */
  readonly note?: string;
}

export interface TextTable {
  /** The heading of the labels. */
  readonly corner?: string;
  /** Left out for a table that needs no headings. */
  readonly columns?: readonly string[];
  readonly rows: readonly Row[];
}

const GAP = "  ";

/** A note is cut to fit the line, and left out if less than this would remain of it. */
const SHORTEST_NOTE = 8;

const padding = (text: string, width: number): string => " ".repeat(width - widthOf(text));

/** Splits the columns into runs that fit `room`, each of at least one column. */
function panelsOf(widths: readonly number[], room: number): number[][] {
  const panels: number[][] = [];
  let used = Infinity;
  widths.forEach((width, column) => {
    used += GAP.length + width;
    if (used > room) {
      panels.push([]);
      used = GAP.length + width;
    }
    panels.at(-1)!.push(column);
  });
  return panels;
}

/** An indented table. One that is too wide is wrapped into panels, each of which repeats the labels. */
export function formatTable({ corner = "", columns, rows }: TextTable, style: Style): string {
  if (rows.length === 0) return "";
  const headings = columns?.map(harmless);
  const labels = [corner, ...rows.map(({ label }) => label)].map(harmless);
  const labelWidth = labels.reduce((widest, label) => Math.max(widest, widthOf(label)), 0);
  const [top, ...margins] = labels.map((label) => GAP + label + padding(label, labelWidth));
  const widths = rows[0].cells.map((_, column) =>
    rows.reduce((widest, { cells }) => Math.max(widest, cells[column].length), widthOf(headings?.[column] ?? "")),
  );
  const room = style.width - GAP.length - labelWidth;
  const panels = panelsOf(widths, room);
  const formatPanel = (panel: readonly number[]): string => {
    const noteRoom = panel.reduce((left, column) => left - GAP.length - widths[column], room - GAP.length);
    const hasNotes = panel === panels.at(-1) && noteRoom >= SHORTEST_NOTE;
    const lines = rows.map(({ cells, note }, row) => {
      let line = margins[row];
      for (const column of panel) line += cells[column].padStart(GAP.length + widths[column]);
      return hasNotes && note ? line + GAP + paint(truncate(harmless(note), noteRoom), "dim", style) : line;
    });
    if (!headings) return lines.join("\n");
    const titles = panel.map((column) => GAP + padding(headings[column], widths[column]) + headings[column]);
    return [paint(top + titles.join(""), "cyan", style), ...lines].join("\n");
  };
  return panels.map(formatPanel).join("\n\n");
}

/** Indented prose that fits the width. */
export function formatProse(text: string, style: Style): string {
  return wrap(text, style.width - GAP.length)
    .map((line) => GAP + line)
    .join("\n");
}

/** Parts with a blank line between them; the empty ones are left out. */
export function joinParts(parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join("\n\n");
}

/** A title above its parts; nothing if they are all empty. */
export function formatSection(title: string, parts: readonly string[], style: Style): string {
  const body = joinParts(parts);
  return body && `${paint(wrap(title, style.width).join("\n"), "bold", style)}\n${body}`;
}
