import type { Diagnostic } from "../core/errors.js";
import { paint, type Ink, type Style } from "./style.js";
import { harmless, truncate, widthOf, wrap } from "./text.js";

const INKS: Record<Diagnostic["severity"], Ink> = { error: "red", warning: "yellow", note: "cyan" };
const TAB_STOP = 4;
const NARROWEST_EXCERPT = 20;

/** Tabs become spaces, so that the caret lines up whatever the terminal's tab stops. */
function expandTabs(text: string, startColumn = 0): string {
  let column = startColumn;
  const pieces = text.split("\t").map((piece, index) => {
    const shown = (index > 0 ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : "") + harmless(piece);
    column += widthOf(shown);
    return shown;
  });
  return pieces.join("");
}

/** At most `width` columns of a line around an offset, and the screen column of that offset. */
function excerpt(line: string, offset: number, width: number): { text: string; caret: number } {
  let before = expandTabs(line.slice(0, offset));
  const after = expandTabs(line.slice(offset), widthOf(before)).trimEnd();
  const room = Math.max(Math.floor(width / 2), width - Math.max(1, widthOf(after)));
  if (widthOf(before) > room) {
    const reversed = (text: string): string => [...text].reverse().join("");
    before = reversed(truncate(reversed(before), room));
  }
  return { text: truncate(before + after, width), caret: widthOf(before) };
}

function locationLines({ file, line, column, sourceLine }: Diagnostic, style: Style): string[] {
  if (line === undefined) return file === undefined ? [] : [`  ${harmless(file)}`];
  const place = `  ${file === undefined ? "line " : `${harmless(file)}:`}${line}${column === undefined ? "" : `:${column}`}`;
  if (sourceLine === undefined) return [place];
  const margin = `    ${line} `;
  const width = Math.max(NARROWEST_EXCERPT, style.width - margin.length - 2);
  const { text, caret } = excerpt(sourceLine, Math.max(0, (column ?? 1) - 1), width);
  const quote = `${paint(`${margin}│`, "dim", style)} ${text}`.trimEnd();
  if (column === undefined) return [place, quote];
  const gutter = paint(`${" ".repeat(margin.length)}╵`, "dim", style);
  return [place, quote, `${gutter} ${" ".repeat(caret)}${paint("^", "green", style)}`];
}

/** An error, warning or note: what happened, where, and what to try. There is no final line break. */
export function formatDiagnostic(diagnostic: Diagnostic, style: Style): string {
  const { severity, code, message, hint } = diagnostic;
  const [headline, ...evidence] = message.split("\n").map(harmless);
  const title = `${paint(`${severity} [${harmless(code)}]`, INKS[severity], style)}: ${paint(headline, "bold", style)}`;
  const advice = hint ? `Hint: ${hint}`.split("\n").flatMap((line) => wrap(line, style.width - 2)) : [];
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`.trimEnd());
  return [[title, ...indented(evidence)], locationLines(diagnostic, style), indented(advice)]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
