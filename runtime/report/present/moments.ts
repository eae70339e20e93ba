import { chooseFilter } from "../../analysis/file-filters.js";
import type { StochasticStep } from "../../commands/outcomes.js";
import type { StochSimulOptions } from "../../commands/stoch-simul-options.js";
import type { Model } from "../../core/model.js";
import type { Moments, Values } from "../../core/results.js";
import { longNameOf } from "../labels.js";
import { NEGLIGIBLE } from "../numbers.js";
import type { NumberFormat, Table } from "../presentation.js";
import { placesWhere } from "./lists.js";

/** A variance up to this is a rounding error, and so would be any ratio to it. */
const NO_VARIANCE = 1e-20;

const RATIOS: NumberFormat = { decimals: 4, isFixed: true };
const PERCENTAGES: NumberFormat = { decimals: 2, isFixed: true };

type Column = readonly [title: string, header: string, format: NumberFormat, valueOf: (name: string) => number];

function levelColumns({ mean, variance, skewness, kurtosis }: Moments): Column[] {
  const upTo = (negligible: number): NumberFormat => ({ decimals: 4, negligible, missing: "-" });
  const shape = (title: string, header: string, values: Values): Column => [
    title,
    header,
    { ...RATIOS, missing: "-" },
    (name) => (variance[name] > NO_VARIANCE ? values[name] : NaN),
  ];
  return [
    ["mean", "mean", upTo(NEGLIGIBLE), (name) => mean[name]],
    ["std. dev.", "std_dev", upTo(Math.sqrt(NO_VARIANCE)), (name) => Math.sqrt(variance[name])],
    ["variance", "variance", upTo(NO_VARIANCE), (name) => variance[name]],
    ...(skewness && kurtosis
      ? [shape("skewness", "skewness", skewness), shape("excess kurtosis", "excess_kurtosis", kurtosis)]
      : []),
  ];
}

function presentLevels(moments: Moments, model: Model, isSample: boolean, details: readonly string[]): Table {
  const rows = Object.keys(moments.mean);
  const columns = levelColumns(moments);
  const exists = (name: string): boolean => Number.isFinite(moments.variance[name]);
  const missing = rows.filter((name) => !exists(name));
  const cause = isSample
    ? "a unit root, or a simulated path that is not finite"
    : "a unit root leaves the variance unbounded";
  return {
    kind: "table",
    title: isSample ? "Moments of the simulation" : "Theoretical moments",
    details,
    rows,
    columns: columns.map(([title]) => title),
    valueAt: (i, j) => columns[j][3](rows[i]),
    format: columns.map(([, , format]) => format),
    notes: rows.map((name) => longNameOf(model, name)),
    brief: { rows: placesWhere(rows, exists) },
    footnotes: missing.length > 0 ? [`No moments for ${missing.join(", ")}: ${cause}.`] : [],
    csv: { file: "moments", key: "variable", notes: "long_name", headers: columns.map(([, header]) => header) },
  };
}

/** The moments, their variance decompositions, correlations and autocorrelations. */
export function presentMoments(
  { moments, seed, loglinear, order = 1 }: Partial<StochasticStep> & { readonly order?: number },
  model: Model,
  options: StochSimulOptions,
): Table[] {
  if (!moments) return [];
  const { variance, varianceDecomposition, correlation, autocorrelation } = moments;
  const { shocks } = model;
  const rows = Object.keys(variance);
  const varying = placesWhere(rows, (name) => Number.isFinite(variance[name]) && variance[name] > NO_VARIANCE);
  const filter = chooseFilter(options);
  const scale = loglinear ? ["in logarithms"] : [];
  const details = [...scale, ...(filter ? [filter.title] : [])];
  const sample = [`periods ${options.drop + 1} to ${options.periods}`, ...(seed === undefined ? [] : [`seed ${seed}`])];
  const theory =
    order === 1 ? [] : [options.pruning ? "exact for the pruned system" : "mean to second order, the rest to first"];
  const ratios = { kind: "table", rows, details, format: RATIOS, brief: { rows: varying } } as const;
  const inShares = (shares: Readonly<Record<string, Values>>): Pick<Table, "columns" | "valueAt" | "format"> => ({
    columns: shocks,
    valueAt: (i, j) => shares[rows[i]][shocks[j]],
    format: PERCENTAGES,
  });
  const shareEntries = { key: "variable", entry: ["shock", "percent"] } as const;
  const lags = Array.from(autocorrelation[rows[0]], (_, lag) => lag + 1);

  const tables = [
    presentLevels(moments, model, options.periods > 0, [...(options.periods > 0 ? sample : theory), ...details]),
  ];
  for (const [horizon, shares] of Object.entries(moments.conditionalVarianceDecomposition ?? {}))
    tables.push({
      ...ratios,
      ...inShares(shares),
      title: "Conditional variance decomposition",
      details: [`horizon ${horizon}`, "in percent", ...scale],
      brief: { rows: placesWhere(rows, (name) => !Number.isNaN(shares[name][shocks[0]])) },
      csv: { file: "conditional_variance_decomposition", group: ["horizon", Number(horizon)], ...shareEntries },
    });
  if (varianceDecomposition)
    tables.push({
      ...ratios,
      ...inShares(varianceDecomposition),
      title: "Variance decomposition",
      details: ["in percent", ...details],
      isShares: true,
      offText: shocks.length < 2,
      offPage: varying.length === 0,
      csv: { file: "variance_decomposition", ...shareEntries },
    });
  tables.push(
    {
      ...ratios,
      title: "Correlations",
      columns: rows,
      valueAt: (i, j) => correlation[rows[i]][rows[j]],
      brief: { rows: varying, columns: varying },
      offText: !options.printCorrelations || varying.length < 2,
      csv: { file: "correlations", key: "variable", entry: ["other", "correlation"] },
    },
    {
      ...ratios,
      title: "Autocorrelations",
      columns: lags.map((lag) => `lag ${lag}`),
      valueAt: (i, j) => autocorrelation[rows[i]][j],
      csv: { file: "moments", key: "variable", headers: lags.map((lag) => `autocorrelation_${lag}`) },
    },
  );
  return tables;
}
