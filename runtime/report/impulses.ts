import { maxAbs } from "../linalg/matrix.js";
import type { Model } from "../model.js";
import type { Paths, StochasticStep } from "../results.js";
import { longNameOf } from "./labels.js";
import { formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable, joinParts } from "./table.js";
import { widthOf } from "./text.js";

const SMALLEST_RESPONSE = 1e-10;
const HORIZONS = [1, 2, 4, 8, 20];
const BARS = "▁▂▃▄▅▆▇█";
const SPARKLINE_WIDTH = 20;

/** The widest number in a cell, with the gap before it. */
const CELL_WIDTH = 11;

/** The path's shape, between its extremes and zero. Where a bar covers several periods, it shows the largest. */
export function sparkline(path: Float64Array): string {
  let [low, high] = [0, 0];
  for (let t = 0; t < path.length; t++) {
    if (path[t] < low) low = path[t];
    if (path[t] > high) high = path[t];
  }
  const width = Math.min(SPARKLINE_WIDTH, path.length);
  let line = "";
  for (let bar = 0, t = 0; bar < width; bar++) {
    let value = 0;
    for (; t * width < (bar + 1) * path.length; t++) if (Math.abs(path[t]) > Math.abs(value)) value = path[t];
    line += BARS[Math.round(((BARS.length - 1) * (value - low)) / (high - low))] ?? " ";
  }
  return line;
}

function responseTable(paths: Paths, variables: readonly string[], style: Style): string {
  const responding = variables.filter((name) => !(maxAbs(paths[name]) <= SMALLEST_RESPONSE));
  if (responding.length === 0) return formatProse("No variable responds.", style);
  const periods = paths[responding[0]].length;
  const labelWidth = responding.reduce((widest, name) => Math.max(widest, widthOf(name)), "period".length);
  const fitting = Math.floor((style.width - labelWidth - SPARKLINE_WIDTH - 4) / CELL_WIDTH);
  const horizons = [...HORIZONS.filter((period) => period < periods).slice(0, Math.max(1, fitting - 1)), periods];
  const rows = responding.map((name) => ({
    label: name,
    cells: horizons.map((period) => formatNumber(paths[name][period - 1], 4)),
    note: sparkline(paths[name]),
  }));
  return formatTable({ corner: "period", columns: horizons.map(String), rows }, style);
}

/** For each shock, the deviations of `variables` at a few horizons, with a sketch of the whole path. */
export function formatImpulses(step: StochasticStep, model: Model, variables: readonly string[], style: Style): string {
  return joinParts(
    Object.entries(step.irfs ?? {}).map(([shock, paths]) => {
      const longName = longNameOf(model, shock);
      const title = `IMPULSE RESPONSES TO ${shock}${longName ? ` (${longName})` : ""}`;
      return formatSection(title, [responseTable(paths, variables, style)], style);
    }),
  );
}
