import type { Model } from "../core/model.js";
import { brailleChart } from "./chart.js";
import { withLongName } from "./labels.js";
import { formatCell, formatNumber } from "./numbers.js";
import { SMALLEST_MOVE } from "./present/series.js";
import { formatOf, fullTitle, type Block, type Curves, type Presentation, type Table } from "./presentation.js";
import { shortened } from "./shorten.js";
import { SPARKLINE_WIDTH, sparkline } from "./sparkline.js";
import { paint, type Style } from "./style.js";
import { formatProse, formatSection, formatTable, joinParts } from "./table.js";
import { widthOf } from "./text.js";

/** The widest number in a cell, with the gap before it. */
const CELL_WIDTH = 11;

function section(block: Table | Curves, parts: readonly string[], style: Style, rest?: string): string {
  const footnotes = [...(block.footnotes ?? []), ...(rest ? [rest] : [])].map((text) => formatProse(text, style));
  return formatSection(fullTitle(block, block.title.toUpperCase()), [...parts, ...footnotes], style);
}

function tableText(table: Table, style: Style): string {
  const { rows = [...table.rows.keys()], columns = [...table.columns.keys()], rest } = table.brief ?? {};
  if (columns.length === 0) return "";
  const text = formatTable(
    {
      corner: table.corner,
      columns: table.columns.some(Boolean) ? columns.map((j) => table.columns[j]) : undefined,
      rows: rows.map((i) => ({
        label: table.rows[i],
        cells: columns.map((j) => formatCell(table.valueAt(i, j), formatOf(table, j))),
        note: table.notes?.[i],
      })),
    },
    style,
  );
  return section(table, [text], style, rest);
}

/** Each moving curve at a few periods, as many as fit, beside a sketch of all of it. */
function sketches(
  { curves, x, dates }: Curves,
  { periods, last, centre }: Extract<Curves["inText"], object>,
  style: Style,
): string {
  const first = x as number;
  const moving = curves.filter(({ isStill }) => !isStill);
  if (moving.length === 0) return formatProse("No variable responds.", style);
  const labelWidth = moving.reduce((widest, { name }) => Math.max(widest, widthOf(name)), "period".length);
  const fitting = Math.floor((style.width - labelWidth - SPARKLINE_WIDTH - 4) / CELL_WIDTH);
  const shown = [
    ...periods.filter((period) => period >= first && period < last).slice(0, Math.max(1, fitting - 1)),
    last,
  ];
  const rows = moving.map(({ name, values }) => {
    const level = centre === "last" ? values[last - first] : 0;
    const moves = values
      .subarray(0, last - first + 1)
      .map((value) => (Math.abs(value - level) > SMALLEST_MOVE ? value - level : 0));
    return {
      label: name,
      cells: shown.map((period) => formatNumber(values[period - first], 4)),
      note: sparkline(moves).trimEnd(),
    };
  });
  return formatTable(
    { corner: "period", columns: shown.map((period) => dates?.[period - first] ?? String(period)), rows },
    style,
  );
}

function curvesText(block: Curves, model: Model, style: Style): string {
  const { inText, curves, x } = block;
  const about = block.impulse && `${block.impulse}. ${block.units}`;
  if (inText !== "charts") return inText ? section(block, [sketches(block, inText, style)], style, about) : "";
  return joinParts(
    curves.map(({ name, values }) =>
      section({ ...block, of: withLongName(model, name) }, [brailleChart(values, x as number, style)], style),
    ),
  );
}

function blockText(block: Block, model: Model, style: Style): string {
  switch (block.kind) {
    case "table":
      return tableText(block, style);
    case "curves":
      return curvesText(block, model, style);
    case "remark":
      return block.lines
        .map(([text, tone]) =>
          tone ? paint(formatProse(text, style), tone === "good" ? "green" : "red", style) : formatProse(text, style),
        )
        .join("\n");
    case "roots":
      return "";
  }
}

/** A result for a terminal, without a final line break. */
export function asText({ blocks }: Presentation, model: Model, style: Style): string {
  return joinParts(shortened(blocks.filter(({ offText }) => !offText)).map((block) => blockText(block, model, style)));
}
