// `initval_file` and `histval_file`. Their values are read while compiling, since a model's defaults need them.

import { rowAt } from "../../../runtime/core/dates.js";
import { SaddlepathError } from "../../../runtime/core/errors.js";
import { counted } from "../../../runtime/core/names.js";
import { readDataFile } from "../../data/index.js";
import type { Command } from "../../parse/syntax.js";
import type { SymbolKind } from "../../symbolic/expr.js";
import { each, integer, textual, type OptionRules } from "../mod/option-rules.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { refuseNames } from "./descriptor.js";

interface SeriesOptions {
  readonly file: string;
  readonly sheet: string;
  readonly range: string;
  readonly first: number | string;
  readonly last: number | string;
  readonly firstSimulated: number | string;
  readonly count: number;
}

const SERIES_RULES: OptionRules<SeriesOptions> = {
  datafile: textual("file"),
  filename: textual("file"),
  xls_sheet: textual("sheet"),
  xls_range: textual("range"),
  first_obs: { kind: "row", field: "first" },
  last_obs: { kind: "row", field: "last" },
  first_simulation_period: { kind: "row", field: "firstSimulated" },
  nobs: integer("count", 1),
  ...each("unsupported", "series last_simulation_period"),
};

export type SeriesRows = readonly (readonly [name: string, values: readonly number[]])[];

/** The rows that the options pick. */
function pickedRows(
  program: ProgramBuilder,
  options: Partial<SeriesOptions>,
  names: readonly string[],
  isHistory: boolean,
): SeriesRows {
  const { file, sheet, range, count } = options;
  const { lags } = program.timing;
  const fault = (message: string): SaddlepathError => new SaddlepathError("invalid-value", message);
  if (!file) throw fault("The option datafile is missing.");
  if (program.machine.companions.isSaved(file.replace(/\.\w+$/, "")))
    throw new SaddlepathError(
      "unsupported",
      `Code before this line saves ${file}, and saddlepath writes no such file.`,
    );
  const { series, dates } = readDataFile(program.machine.companions, { file, sheet, range, names });
  const rows = series[names[0]].length;
  const [given, last, simulated] = Object.entries({
    first_obs: options.first,
    last_obs: options.last,
    first_simulation_period: options.firstSimulated,
  }).map(([name, place]) => (place === undefined ? undefined : rowAt(place, dates, name)));
  if (given !== undefined && simulated !== undefined && given !== simulated - lags)
    throw fault(
      `first_obs and first_simulation_period must lie ${counted(lags, "period")} apart, the model's longest lag.`,
    );
  const first =
    given ?? (simulated !== undefined ? simulated - lags : last !== undefined && count ? last - count + 1 : 1);
  const end = isHistory ? first + lags - 1 : (last ?? (count ? first + count - 1 : rows));
  if (first < 1 || end > rows || end < first - Number(isHistory))
    throw fault(`This needs rows ${first} to ${end} of ${file}, which has ${counted(rows, "row")}.`);
  return names.map((name) => [name, Array.from(series[name], (value) => value ?? NaN).slice(first - 1, end)]);
}

/** A file that cannot be used ends the run at its command, after the results before it. */
function rowsOrStop(program: ProgramBuilder, at: number, read: () => SeriesRows): SeriesRows | undefined {
  try {
    return program.stopped ? undefined : read();
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    const [{ message, hint, file, line }] = error.diagnostics;
    return void program.stop(line === undefined ? message : `${file}, line ${line}: ${message}`, at, hint, error.code);
  }
}

/** As in Dynare, the first row is the guess for a steady state. */
export function takeInitialSeries(program: ProgramBuilder, options: Partial<SeriesOptions>, at: number): void {
  const { graph, names } = program.context;
  const series = rowsOrStop(program, at, () =>
    pickedRows(program, options, [...names.variables, ...names.shocks], false),
  );
  for (const [name, [first]] of series ?? [])
    program.assign(graph.symbol(names.kindOf(name) as SymbolKind, name), graph.number(first));
  Object.assign(program.prepared, { series, history: undefined });
}

export function readSeriesFile(program: ProgramBuilder, command: Command): void {
  refuseNames(program, command);
  const options = program.options(SERIES_RULES, command.options);
  if (command.name === "initval_file") return takeInitialSeries(program, options, command.at);
  const { lags, lagged } = program.timing;
  if (lagged.size === 0) return;
  const series = rowsOrStop(program, command.at, () => pickedRows(program, options, [...lagged.keys()], true)) ?? [];
  const entries = series.flatMap(([name, values]) =>
    values
      .map((value, row) => [name, row - lags + 1, value] as const)
      .filter(([, period]) => period > -lagged.get(name)!),
  );
  const gap = entries.find(([, , value]) => !Number.isFinite(value));
  if (gap)
    return program.stop(
      `${options.file} has no value of ${gap[0]} for period ${gap[1]}.`,
      command.at,
      undefined,
      "invalid-value",
    );
  program.prepared.history = "given";
  program.call("setting", "histval", entries);
}
