import { chooseFilter } from "../analysis/filters.js";
import type { Model } from "../model.js";
import type { Options } from "../program/options.js";
import type { Moments, StochasticStep } from "../results.js";
import { longNameOf } from "./labels.js";
import { NEGLIGIBLE, formatFixed, formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable, joinParts } from "./table.js";

/** A variance up to this is a rounding error, and so would be any ratio to it. */
const NO_VARIANCE = 1e-20;

function levelsTable(moments: Moments, model: Model, variables: readonly string[], style: Style): string {
  const { mean, variance, skewness, kurtosis } = moments;
  const shapes = skewness && kurtosis ? [skewness, kurtosis] : [];
  const rows = variables.map((name) => {
    const varies = variance[name] > NO_VARIANCE;
    const spread = varies ? [Math.sqrt(variance[name]), variance[name]] : [0, 0];
    const cells = [
      formatNumber(mean[name], 4, NEGLIGIBLE),
      ...spread.map((value) => formatNumber(value, 4, 0)),
      ...shapes.map((shape) => (varies ? formatFixed(shape[name], 4) : "-")),
    ];
    return { label: name, cells: cells.map((cell) => (cell === "NaN" ? "-" : cell)), note: longNameOf(model, name) };
  });
  const columns = ["mean", "std. dev.", "variance", ...(shapes.length > 0 ? ["skewness", "excess kurtosis"] : [])];
  return formatTable({ columns, rows }, style);
}

/** The moments of `variables`, their variance decomposition, correlations and autocorrelations. */
export function formatMoments(
  { moments, seed, loglinear, order = 1 }: StochasticStep & { readonly order?: number },
  model: Model,
  { options, variables }: { readonly options: Options; readonly variables: readonly string[] },
  style: Style,
): string {
  if (!moments) return "";
  const { variance, varianceDecomposition: shares, correlation, autocorrelation } = moments;
  const existing = variables.filter((name) => Number.isFinite(variance[name]));
  const missing = variables.filter((name) => !Number.isFinite(variance[name]));
  const varying = existing.filter((name) => variance[name] > NO_VARIANCE);
  const isSample = options.periods > 0;

  const filter = chooseFilter(options);
  const section = (title: string, details: readonly string[], parts: readonly string[], isFiltered = true): string => {
    const all = [...details, ...(loglinear ? ["in logarithms"] : []), ...(filter && isFiltered ? [filter.title] : [])];
    return formatSection(all.length > 0 ? `${title} (${all.join("; ")})` : title, parts, style);
  };
  const ratios = (columns: readonly string[], decimals: number, valuesOf: (name: string) => number[]): string => {
    const cellsOf = (name: string): string[] => valuesOf(name).map((value) => formatFixed(value, decimals));
    return formatTable({ columns, rows: varying.map((name) => ({ label: name, cells: cellsOf(name) })) }, style);
  };

  const sample = [`periods ${options.drop + 1} to ${options.periods}`, ...(seed === undefined ? [] : [`seed ${seed}`])];
  const theory =
    order === 1 ? [] : [options.pruning ? "exact for the pruned system" : "mean to second order, the rest to first"];
  const cause = isSample ? "the simulated path is not finite" : "a unit root leaves the variance unbounded";
  const parts = [
    section(isSample ? "MOMENTS OF THE SIMULATION" : "THEORETICAL MOMENTS", isSample ? sample : theory, [
      levelsTable(moments, model, existing, style),
      missing.length > 0 ? formatProse(`No moments for ${missing.join(", ")}: ${cause}.`, style) : "",
    ]),
  ];
  for (const [horizon, table] of Object.entries(moments.conditionalVarianceDecomposition ?? {})) {
    const rows = variables
      .map((name) => ({ label: name, cells: model.shocks.map((shock) => formatFixed(table[name][shock], 2)) }))
      .filter(({ cells }) => cells[0] !== "NaN");
    const details = [`horizon ${horizon}`, "in percent"];
    parts.push(
      section(
        "CONDITIONAL VARIANCE DECOMPOSITION",
        details,
        [formatTable({ columns: model.shocks, rows }, style)],
        false,
      ),
    );
  }
  if (varying.length === 0) return joinParts(parts);
  if (shares && model.shocks.length > 1) {
    const table = ratios(model.shocks, 2, (name) => model.shocks.map((shock) => shares[name][shock]));
    parts.push(section("VARIANCE DECOMPOSITION", ["in percent"], [table]));
  }
  if (options.printCorrelations && varying.length > 1) {
    const table = ratios(varying, 4, (name) => varying.map((other) => correlation[name][other]));
    parts.push(section("CORRELATIONS", [], [table]));
  }
  const lags = Array.from(autocorrelation[varying[0]] ?? [], (_, lag) => `lag ${lag + 1}`);
  parts.push(section("AUTOCORRELATIONS", [], [ratios(lags, 4, (name) => [...(autocorrelation[name] ?? [])])]));
  return joinParts(parts);
}
