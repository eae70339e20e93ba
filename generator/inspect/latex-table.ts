// A table of estimates as LaTeX, to go into a paper by \input. It needs no package.

import type { Model } from "../../runtime/core/model.js";
import { formatOf, type Table } from "../../runtime/report/presentation.js";
import { CORR, STDERR } from "../../runtime/state/shock-covariance.js";
import { generatedHeader } from "../emit/header.js";
import { latexName, latexText } from "../symbolic/latex.js";

/** A small number keeps so many digits. */
const LEAST_DIGITS = 2;

function numberCell(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "--" : `$${value < 0 ? "-" : ""}\\infty$`;
  const needed = value === 0 ? 0 : LEAST_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)));
  return `$${value.toFixed(Math.max(decimals, Math.min(2 * decimals, needed)))}$`;
}

function nameCells(name: string, labels: Model["labels"]): string[] {
  const [, ...shocks] = STDERR.exec(name) ?? CORR.exec(name) ?? [];
  const own = shocks.length > 0 ? shocks : [name];
  const symbols = own.map((one) => latexName(one, labels)).join(", ");
  const symbol = shocks.length > 0 ? `\\mathrm{${shocks.length > 1 ? "corr" : "sd"}}(${symbols})` : symbols;
  return [`$${symbol}$`, latexText((own.length === 1 && labels.get(own[0])?.longName) || "")];
}

export function latexTable(table: Table, labels: Model["labels"]): string {
  const { rows, columns, notes, footnotes = [] } = table;
  const line = (cells: readonly string[]): string => `${cells.join(" & ").trim()} \\\\`;
  const body = rows.map((name, i) =>
    line([
      ...nameCells(name, labels),
      ...(notes ? [latexText(notes[i] ?? "")] : []),
      ...columns.map((_, j) => numberCell(table.valueAt(i, j), formatOf(table, j).decimals - 1)),
    ]),
  );
  const heads = ["", "", ...(notes ? ["prior"] : []), ...columns].map(latexText);
  return [
    `\\begin{tabular}{ll${notes ? "l" : ""}${"r".repeat(columns.length)}}`,
    ...["\\hline", line(heads), "\\hline", ...body, "\\hline"],
    ...footnotes.map((text) => line([`\\multicolumn{${heads.length}}{l}{\\footnotesize ${latexText(text)}}`])),
    "\\end{tabular}\n",
  ].join("\n");
}

export const latexTableFile = ({ file, labels }: Model, table: Table): string =>
  `%${generatedHeader(file).slice(2)}${latexTable(table, labels)}`;
