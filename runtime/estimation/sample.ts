import { invalidArgument, requireObject } from "../core/arguments.js";
import { rowAt } from "../core/dates.js";
import { SaddlepathError } from "../core/errors.js";
import { counted } from "../core/names.js";
import type { Data } from "../core/observation.js";
import type { FilterOptions } from "./options.js";

/** The part of the data that the filter sees. */
export interface Sample {
  readonly periods: number;
  /** Period by period, in logarithms if the model is; NaN where missing. */
  readonly values: Float64Array;
  /** Of each series, under `prefilter`; otherwise zeros. */
  readonly means: Float64Array;
  /** The row of the first period, counted from 1. Trends count from the data's first row. */
  readonly firstRow: number;
  readonly dates?: readonly string[];
}

const fault = (message: string, hint?: string): SaddlepathError =>
  new SaddlepathError("invalid-value", message, { hint });

/** Checks the arrays that a caller gives. */
export function givenData(series: Data["series"], dates: Data["dates"], names: readonly string[]): Data {
  requireObject(series, "data");
  const missing = names.filter((name) => !Object.hasOwn(series, name));
  if (missing.length > 0) {
    const found = Object.keys(series).join(", ") || "none";
    throw new SaddlepathError("invalid-argument", `data has no series ${missing.join(", ")}. It has: ${found}.`);
  }
  for (const name of names) {
    const values = series[name];
    if (!Array.isArray(values) && !ArrayBuffer.isView(values))
      throw invalidArgument(`data.${name}`, "a list of numbers", values);
    for (const [t, value] of Array.from(values).entries())
      if (typeof (value ?? NaN) !== "number") throw invalidArgument(`data.${name}[${t}]`, "a number, or null", value);
    if (values.length !== series[names[0]].length)
      throw new SaddlepathError(
        "invalid-argument",
        `data.${name} has ${values.length} values, and data.${names[0]} has ${series[names[0]].length}.`,
      );
  }
  const rows = series[names[0]].length;
  if (
    dates !== undefined &&
    !(Array.isArray(dates) && dates.length === rows && dates.every((date) => typeof date === "string"))
  )
    throw new SaddlepathError(
      "invalid-argument",
      `dates must be a text such as "1990Q1" for each of the ${counted(rows, "row")}.`,
    );
  return { series, dates };
}

function windowOf(
  rows: number,
  dates: Data["dates"],
  { firstObs, nobs, presample }: FilterOptions,
): [first: number, periods: number] {
  const first = rowAt(firstObs, dates, "first_obs");
  const periods = nobs || rows - first + 1;
  if (first < 1 || first > rows)
    throw fault(
      `first_obs is ${firstObs}, but the data have ${counted(rows, "row")}${dates ? `, from ${dates[0]}` : ""}.`,
    );
  if (first + periods - 1 > rows)
    throw fault(
      `nobs is ${nobs}, but the data have only ${counted(rows - first + 1, "row")} from first_obs=${firstObs} on.`,
    );
  if (presample >= periods)
    throw fault(`presample is ${presample}, which leaves none of the ${counted(periods, "period")}.`);
  return [first, periods];
}

export function takeSample({ series, dates }: Data, names: readonly string[], options: FilterOptions): Sample {
  const [firstRow, periods] = windowOf(series[names[0]].length, dates, options);
  const values = new Float64Array(periods * names.length);
  const means = Float64Array.from(names, (name, i) => {
    let [sum, count] = [0, 0];
    for (let t = 0, row = firstRow - 1; t < periods; t++, row++) {
      const given = series[name][row] ?? NaN;
      const place = (): string => `${name} is ${given} in ${dates?.[row] ?? `row ${row + 1} of the data`}`;
      const takesLog = options.loglinear && !options.logdata;
      if (Math.abs(given) === Infinity) throw fault(`${place()}.`, "Write NaN for a missing value.");
      if (takesLog && given <= 0)
        throw fault(
          `loglinear takes the logarithm of the data, but ${place()}.`,
          "If the data are in logarithms already, add the option logdata.",
        );
      const value = (values[t * names.length + i] = takesLog ? Math.log(given) : given);
      if (!Number.isNaN(value)) [sum, count] = [sum + value, count + 1];
    }
    return options.prefilter && count > 0 ? sum / count : 0;
  });
  if (values.every(Number.isNaN)) throw fault("Every value in the sample is missing.");
  return { periods, values, means, firstRow, dates: dates?.slice(firstRow - 1, firstRow - 1 + periods) };
}
