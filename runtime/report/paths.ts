import type { Model } from "../model.js";
import type { SimulStep } from "../results.js";
import { sparkline } from "./impulses.js";
import { formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable } from "./table.js";
import { counted } from "./text.js";

const PERIODS_SHOWN = [0, 1, 2, 4, 8, 20];

/** Each path at a few periods, with a sketch of all of it around its last value. */
export function formatPaths(
  { paths, shockPaths, firstPeriod, periods, iterations, largestResidual }: SimulStep,
  model: Model,
  style: Style,
): string {
  const shown = [...PERIODS_SHOWN.filter((period) => period >= firstPeriod && period < periods), periods];
  const row = (label: string, path: Float64Array): { label: string; cells: string[]; note: string } => {
    const last = path[periods - firstPeriod];
    const moves = path
      .subarray(0, periods - firstPeriod + 1)
      .map((value) => (Math.abs(value - last) > 1e-10 ? value - last : 0));
    return {
      label,
      cells: shown.map((period) => formatNumber(path[period - firstPeriod], 4)),
      note: sparkline(moves).trimEnd(),
    };
  };
  const moving = model.shocks.filter((name) => shockPaths[name].some((value) => value !== shockPaths[name][0]));
  const rows = [
    ...model.variables.map((name) => row(name, paths[name])),
    ...moving.map((name) => row(name, shockPaths[name])),
  ];
  const residual = largestResidual < 1e-12 ? "below 1e-12" : largestResidual.toExponential(0);
  return formatSection(
    `PERFECT FORESIGHT (${counted(periods, "period")})`,
    [
      formatTable({ corner: "period", columns: shown.map(String), rows }, style),
      formatProse(`Solved in ${counted(iterations, "iteration")}; the largest residual is ${residual}.`, style),
    ],
    style,
  );
}
