import type { PageTable } from "../../generator/page/data.js";
import { formatCell } from "../../runtime/report/numbers.js";
import { formatOf, type NumberFormat } from "../../runtime/report/presentation.js";
import { colour, html, note, svg } from "./dom.js";
import { downloads } from "./download.js";
import { region } from "./live.js";
import { FONT } from "./plot.js";
import { firstOf, folding, type View } from "./view.js";

const [FIRST_ROWS, FIRST_COLUMNS] = [15, 10];

/** The page has room for more digits than a terminal. */
const inFull = (format: NumberFormat): NumberFormat => (format.isFixed ? format : { ...format, decimals: 6 });

function dataOf({ rows, columns, values }: PageTable): [string[], (string | number)[][]] {
  return [
    ["name", ...columns.map((column) => column || "value")],
    rows.map((row, i) => [row, ...values.subarray(i * columns.length, (i + 1) * columns.length)]),
  ];
}

function tableOf(table: PageTable, view: View): HTMLElement | undefined {
  const [rows, columns] = (["rows", "columns"] as const).map((side) =>
    [...table[side].keys()].filter((i) => side !== (table.namesIn ?? "rows") || view.matches(table[side][i])),
  );
  if (rows.length === 0 || columns.length === 0) return undefined;
  const [shownRows, moreRows] = firstOf(view, table.title, rows, table.latex ? Infinity : FIRST_ROWS);
  const [shown, moreColumns] = firstOf(view, table.title, columns, FIRST_COLUMNS);
  const more = moreRows || moreColumns;
  if (more && columns.length > 1) more.firstChild!.textContent = `Show all ${rows.length} × ${columns.length}`;
  const draw = (): Node[] => {
    const body = shownRows.map((i) =>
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
    return [html("table", {}, table.columns.some(Boolean) && html("thead", {}, head), html("tbody", {}, ...body))];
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
    region(html("div", { class: "scroll", tabindex: 0 }), draw, true),
    more,
  );
}

const headingOf = (view: View, label: string): HTMLElement | false =>
  view.solves.length > 1 && html("h3", { class: "solve" }, label);

export const paperTables = (view: View): Node[] =>
  view.solves.flatMap(({ label, tables }) =>
    tables
      .flatMap((table) => (table.latex && tableOf(table, view)) || [])
      .map((table) => html("div", {}, headingOf(view, label), table)),
  );

/** Of several solves, only the first one's start open. */
export function tables(view: View): Node[] {
  return view.solves.flatMap(({ label, tables }, k) => {
    const own = tables.flatMap((table) => (!table.isShares && !table.latex && tableOf(table, view)) || []);
    if (own.length === 0) return [];
    const all = html("div", { class: "tables" }, ...own);
    return view.solves.length === 1
      ? all
      : folding(view, `tables ${k}`, k === 0, html("summary", {}, html("b", {}, label)), () => [all]);
  });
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
          svg(
            "text",
            { x: x + 4, y: y + 14, fill: "var(--surface, #fff)", "pointer-events": "none" },
            `${Math.round(share)}%`,
          ),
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
  const width = Math.min(760, view.width);
  return view.solves.flatMap(({ label, tables }) => {
    const table = tables.find(({ isShares }) => isShares);
    const rows = [...(table?.rows.keys() ?? [])].filter((i) => view.matches(table!.rows[i]));
    if (!table || rows.length === 0) return [];
    const [shown, more] = firstOf(view, "shares", rows, FIRST_ROWS);
    const saving = downloads(
      table.title,
      () => dataOf(table),
      () => bars(table, rows, view, width),
    );
    return html(
      "div",
      {},
      headingOf(view, label),
      region(html("div"), () => [bars(table, shown, view, width)], true),
      more,
      saving,
    );
  });
}
