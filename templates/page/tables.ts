import type { PageTable } from "../../generator/page/data.js";
import { formatCell } from "../../runtime/report/numbers.js";
import { formatOf, type NumberFormat } from "../../runtime/report/presentation.js";
import { button, colour, html, note, svg } from "./dom.js";
import { downloads } from "./download.js";
import { FONT } from "./line-chart.js";
import type { View } from "./view.js";

const [FIRST_ROWS, FIRST_COLUMNS] = [40, 20];

/** The page has room for more digits than a terminal. */
const inFull = (format: NumberFormat): NumberFormat => (format.isFixed ? format : { ...format, decimals: 6 });

function dataOf({ rows, columns, values }: PageTable): [string[], (string | number)[][]] {
  return [
    ["name", ...columns.map((column) => column || "value")],
    rows.map((row, i) => [row, ...values.subarray(i * columns.length, (i + 1) * columns.length)]),
  ];
}

/** Draws the start of something long, with a button for the rest. */
function shortened(isLong: boolean, label: string, draw: (whole: boolean) => Element): HTMLElement {
  const holder = html("div", {}, draw(false), isLong && button(label, () => holder.replaceChildren(draw(true))));
  return holder;
}

function tableOf(table: PageTable, view: View): HTMLElement | undefined {
  const [rows, columns] = (["rows", "columns"] as const).map((side) =>
    [...table[side].keys()].filter((i) => side !== (table.namesIn ?? "rows") || view.matches(table[side][i])),
  );
  if (rows.length === 0 || columns.length === 0) return undefined;
  const draw = (whole: boolean): HTMLElement => {
    const shown = whole ? columns : columns.slice(0, FIRST_COLUMNS);
    const body = (whole ? rows : rows.slice(0, FIRST_ROWS)).map((i) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, table.rows[i]),
        ...shown.map((j) =>
          html("td", {}, formatCell(table.values[i * table.columns.length + j], inFull(formatOf(table, j)))),
        ),
        table.notes && html("td", { class: "long" }, table.notes[i]),
      ),
    );
    const head = html("tr", {}, html("td"), ...shown.map((j) => html("th", { scope: "col" }, table.columns[j])));
    return html(
      "div",
      { class: "scroll", tabindex: 0 },
      html("table", {}, table.columns.some(Boolean) && html("thead", {}, head), html("tbody", {}, ...body)),
    );
  };
  return html(
    "div",
    { class: table.columns.length > 1 ? "table wide" : "table", "data-title": table.title },
    html(
      "h3",
      {},
      table.title,
      downloads(table.title, () => dataOf(table), undefined, table.latex),
    ),
    note(table.note),
    shortened(
      rows.length > FIRST_ROWS || columns.length > FIRST_COLUMNS,
      `Show all ${rows.length}${columns.length > 1 ? ` × ${columns.length}` : ""}`,
      draw,
    ),
  );
}

const headingOf = (view: View, label: string): HTMLElement | false =>
  view.solves.length > 1 && html("h3", { class: "solve" }, label);

export const paperTables = (view: View): Node[] =>
  view.solves.flatMap(({ label, tables }) =>
    tables.filter(({ latex }) => latex).map((table) => html("div", {}, headingOf(view, label), tableOf(table, view))),
  );

export function tables(view: View): Node[] {
  return view.solves.map(({ label, tables }) =>
    html(
      "div",
      {},
      headingOf(view, label),
      html(
        "div",
        { class: "tables" },
        ...tables.map((table) => !table.isShares && !table.latex && tableOf(table, view)),
      ),
    ),
  );
}

/** A stacked bar for each variable, and the legend, as one drawing. */
function bars(
  { rows, columns, values }: PageTable,
  shown: readonly number[],
  { longNames }: View,
  width: number,
): SVGElement {
  const left = Math.min(width / 3, 14 + 7 * Math.max(...shown.map((i) => rows[i].length)));
  const perLine = Math.max(1, Math.floor((width - left) / (26 + 7 * Math.max(...columns.map(({ length }) => length)))));
  const active = [...columns.entries()].filter(([j]) => rows.some((_, i) => values[i * columns.length + j] > 0));
  const top = 18 * Math.ceil(active.length / perLine) + 8;
  const legend = active.flatMap(([j, shock], k) => {
    const [x, y] = [left + ((k % perLine) * (width - left)) / perLine, 18 * Math.floor(k / perLine)];
    return [
      svg("rect", { x, y: y + 2, width: 10, height: 10, fill: colour(j) }),
      svg("text", { x: x + 14, y: y + 11 }, shock),
    ];
  });
  const lines = shown.flatMap((i, line) => {
    const y = top + 24 * line;
    let end = left;
    const parts = columns.flatMap((shock, j) => {
      const share = values[i * columns.length + j];
      const [x, size] = [end, ((width - left) * share) / 100];
      if (!(share > 0.01)) return [];
      end += size;
      return [
        svg(
          "rect",
          { x, y, width: size, height: 19, fill: colour(j) },
          svg("title", {}, `${longNames.get(shock) ?? shock}: ${share.toFixed(2)}% of ${rows[i]}`),
        ),
        size > 34 &&
          svg("text", { x: x + 4, y: y + 14, fill: "#fff", "pointer-events": "none" }, `${Math.round(share)}%`),
      ];
    });
    const label = svg("text", { x: left - 8, y: y + 14, "text-anchor": "end" }, rows[i]);
    return [
      label,
      ...(parts.length > 0 ? parts : [svg("text", { x: left, y: y + 14 }, "no variance, or a unit root")]),
    ];
  });
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${top + 24 * shown.length}`, width, class: "bars", ...FONT, "font-size": 12 },
    ...legend,
    ...lines,
  );
}

export function decompositions(view: View): Node[] {
  const width = Math.min(760, innerWidth - 56);
  return view.solves.flatMap(({ label, tables }) => {
    const table = tables.find(({ isShares }) => isShares);
    const rows = [...(table?.rows.keys() ?? [])].filter((i) => view.matches(table!.rows[i]));
    if (!table || rows.length === 0) return [];
    const draw = (whole: boolean): SVGElement => bars(table, whole ? rows : rows.slice(0, FIRST_ROWS), view, width);
    const saving = downloads(
      table.title,
      () => dataOf(table),
      () => draw(true),
    );
    return html(
      "div",
      {},
      headingOf(view, label),
      shortened(rows.length > FIRST_ROWS, `Show all ${rows.length}`, draw),
      saving,
    );
  });
}
