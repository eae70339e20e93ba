import type { Model } from "../model.js";
import type { Moments, Paths, Step } from "../results.js";

type Cell = string | number | undefined;

/** A number that does not exist is empty. Text that a spreadsheet would take for a formula gets an apostrophe. */
function field(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const line = (cells: readonly Cell[]): string => `${cells.map(field).join(",")}\n`;

/** Excel reads UTF-8 only after a byte-order mark, which R does not expect; so it is there only where it is needed. */
export function csvTable(header: readonly string[], rows: Iterable<readonly Cell[]>): string {
  const text = line(header) + Array.from(rows, line).join("");
  return /[^\n -~]/.test(text) ? `\uFEFF${text}` : text;
}

/** A row for each period of each group, and a column for each name. */
function seriesTable(
  key: string | undefined,
  groups: readonly (readonly [Cell, Paths])[],
  firstPeriod: number,
): string {
  const names = Object.keys(groups[0][1]);
  const free = (title: string): string => (names.includes(title) ? free(`${title}_`) : title);
  function* rows(): Generator<Cell[]> {
    for (const [label, paths] of groups) {
      const columns = names.map((name) => paths[name]);
      for (let t = 0; t < columns[0].length; t++)
        yield [...(key ? [label] : []), firstPeriod + t, ...columns.map((path) => path[t])];
    }
  }
  return csvTable([...(key ? [free(key)] : []), free("period"), ...names], rows());
}

function momentTables(moments: Moments, { labels }: Model): [string, string][] {
  const { mean, variance, skewness, kurtosis, autocorrelation, correlation, varianceDecomposition } = moments;
  const names = Object.keys(mean);
  const lags = Array.from(autocorrelation[names[0]], (_, lag) => `autocorrelation_${lag + 1}`);
  const header = [
    "variable",
    "long_name",
    "mean",
    "std_dev",
    "variance",
    ...(skewness ? ["skewness", "excess_kurtosis"] : []),
    ...lags,
  ];
  const rows = names.map((name) => [
    ...[name, labels.get(name)?.longName, mean[name], Math.sqrt(variance[name]), variance[name]],
    ...(skewness ? [skewness[name], kurtosis?.[name]] : []),
    ...autocorrelation[name],
  ]);
  const pairs = (matrix: Moments["correlation"]): Cell[][] =>
    names.flatMap((name) => Object.entries(matrix[name]).map((entry) => [name, ...entry]));
  const tables: [string, string][] = [
    ["moments", csvTable(header, rows)],
    ["correlations", csvTable(["variable", "other", "correlation"], pairs(correlation))],
  ];
  if (varianceDecomposition)
    tables.push(["variance_decomposition", csvTable(["variable", "shock", "percent"], pairs(varianceDecomposition))]);
  const conditional = Object.entries(moments.conditionalVarianceDecomposition ?? {}).flatMap(([horizon, shares]) =>
    pairs(shares).map((row) => [Number(horizon), ...row]),
  );
  if (conditional.length > 0)
    tables.push([
      "conditional_variance_decomposition",
      csvTable(["horizon", "variable", "shock", "percent"], conditional),
    ]);
  return tables;
}

/** A step's series and moments as tidy tables, each with its file's name, less the ending. */
export function csvTables(step: Step, model: Model): [name: string, text: string][] {
  if (step.command === "simul")
    return [["paths", seriesTable(undefined, [["", { ...step.paths, ...step.shockPaths }]], step.firstPeriod)]];
  if (step.command === "steady" || step.command === "check") return [];
  const tables = step.moments ? momentTables(step.moments, model) : [];
  const responses = Object.entries(step.irfs ?? {});
  if (responses.length > 0) tables.push(["irfs", seriesTable("shock", responses, 1)]);
  if (step.simulation)
    tables.push(["simulation", seriesTable(undefined, [["", { ...step.simulation, ...step.shockPaths }]], 1)]);
  if (step.replications)
    tables.push([
      "replications",
      seriesTable(
        "replication",
        step.replications.map((paths, i) => [i + 2, paths]),
        1,
      ),
    ]);
  return tables;
}
