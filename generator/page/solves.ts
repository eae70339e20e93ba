import type { Model } from "../../runtime/core/model.js";
import { SMALLEST_MOVE } from "../../runtime/report/present/series.js";
import {
  type Curve,
  type Curves,
  type Presentation,
  type Table,
  firstPeriodsOf,
  fullTitle,
} from "../../runtime/report/presentation.js";
import { latexTable } from "../inspect/latex-table.js";
import type { PageCurves, PageSolve, PageTable } from "./data.js";

// The page must stay small enough to mail. The results file has the rest.
const MOST_PERIODS = 2000;
const MOST_CELLS = 200_000;

function packTable(table: Table, labels: Model["labels"]): PageTable {
  const { title, of, columns, notes, namesIn, isShares, format, details = [], footnotes = [] } = table;
  const rows = table.rows.slice(0, Math.ceil(MOST_CELLS / columns.length));
  const values = new Float64Array(rows.length * columns.length);
  for (let k = 0; k < values.length; k++) values[k] = table.valueAt(Math.floor(k / columns.length), k % columns.length);
  const about = details.join("; ");
  const sentences = [
    ...(about ? [`${about[0].toUpperCase()}${about.slice(1)}.`] : []),
    ...footnotes,
    ...(rows.length < table.rows.length
      ? [`The first ${rows.length} of ${table.rows.length} rows; --json gives all.`]
      : []),
  ];
  return {
    title: fullTitle({ title, of }),
    note: sentences.join(" "),
    rows,
    columns,
    values,
    notes,
    namesIn,
    isShares,
    format,
    latex: table.forPaper && latexTable(table, labels),
  };
}

/** A terminal value far from the whole path says nothing of it, and would flatten it on the chart. */
function withoutFarReference(curve: Curve): Curve {
  const { values, reference } = curve;
  if (reference === undefined) return curve;
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const reach = high - low + SMALLEST_MOVE;
  return reference >= low - reach && reference <= high + reach ? curve : { ...curve, reference: undefined };
}

function packCurves(block: Curves): PageCurves {
  const { section, group, subject, impulse, units, axis, x, dates, curves, footnotes, shading, lastPeriod } = block;
  const length = lastPeriod === undefined ? curves[0].values.length : lastPeriod - (x as number) + 1;
  const note =
    length > MOST_PERIODS ? `The first ${MOST_PERIODS} of ${length} periods; --csv gives all.` : footnotes?.join(" ");
  const cut = curves.map((curve) =>
    lastPeriod === undefined
      ? firstPeriodsOf(curve, MOST_PERIODS)
      : withoutFarReference(firstPeriodsOf(curve, Math.min(length, MOST_PERIODS))),
  );
  return {
    section,
    group,
    subject,
    impulse,
    units,
    axis,
    x,
    dates: dates?.slice(0, MOST_PERIODS),
    curves: cut,
    note,
    shading: shading?.map(([label, holds]) => [label, holds.subarray(0, MOST_PERIODS)]),
  };
}

export function pageSolve({ label, summary, blocks }: Presentation, labels: Model["labels"] = new Map()): PageSolve {
  const shown = blocks.filter(({ offPage }) => !offPage);
  return {
    label,
    summary,
    curves: shown.filter((block) => block.kind === "curves").map(packCurves),
    tables: shown.filter((block) => block.kind === "table").map((table) => packTable(table, labels)),
  };
}
