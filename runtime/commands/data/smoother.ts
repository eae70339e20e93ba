import { SaddlepathError } from "../../core/errors.js";
import type { Model } from "../../core/model.js";
import { counted } from "../../core/names.js";
import type { Observation } from "../../core/observation.js";
import { optionsOf } from "../../core/options.js";
import type { Paths } from "../../core/results.js";
import type { Reading, SmoothedSeries, SmootherResult } from "../../estimation/reading.js";
import type { ModelState } from "../../state/state.js";
import type { Listed, Run } from "../run.js";
import { memoryOf, type ParameterSet } from "./memory.js";

export interface SmootherOptions {
  readonly filteredVars: boolean;
  readonly stepsAhead: readonly number[];
}

export const SMOOTHER_DEFAULTS: SmootherOptions = { filteredVars: false, stepsAhead: [] };

export interface SmootherPart extends SmootherResult {
  /** Horizon k → variable → what the data up to each period say of the period k later. */
  readonly filtered?: Readonly<Record<number, Paths>>;
  /** Over a posterior: the band that the doubt about the parameters alone gives the series. */
  readonly lower?: SmoothedSeries;
  readonly upper?: SmoothedSeries;
}

export interface CalibSmootherStep {
  readonly command: "calib_smoother";
  readonly smoother: SmootherPart;
  readonly loglinear?: boolean;
}

/** The request of a command that runs the smoother. */
export interface SmoothingRequest extends Listed, Observation {
  readonly parameterSet?: ParameterSet;
}

export function smootherPart({ options }: ModelState, reading: Reading): SmootherPart {
  const { filteredVars, stepsAhead } = optionsOf(SMOOTHER_DEFAULTS, options);
  const isFiltered = filteredVars || stepsAhead.length > 0;
  return { ...reading.result(), ...(isFiltered && { filtered: reading.ahead([1, ...stepsAhead]) }) };
}

export function runCalibSmoother(run: Run, request: SmoothingRequest): void {
  const reading = memoryOf(run).read(request, request.parameterSet ?? "calibration");
  run.give(
    {
      command: "calib_smoother",
      smoother: smootherPart(run.state, reading),
      ...(reading.isInLogs && { loglinear: true }),
    },
    request.names,
  );
}

interface HistoryRequest {
  readonly period?: number;
  /** Each name's smoothed values, and the name that gets them; all by default. */
  readonly pairs?: readonly (readonly [from: string, to: string])[];
}

/** `smoother2histval`. */
export function runSmootherToHistory(run: Run, { period, pairs }: HistoryRequest): void {
  const { reading } = memoryOf(run);
  if (!reading)
    throw new SaddlepathError("invalid-value", "Nothing has been smoothed yet.", {
      hint: "Run calib_smoother or estimation first.",
    });
  const { model, sample, isInLogs } = reading;
  const last = period ?? sample.periods;
  if (last > sample.periods)
    throw new SaddlepathError(
      "invalid-value",
      `period is ${last}, but the sample has ${counted(sample.periods, "period")}.`,
    );
  const { variables, shocks } = reading.series();
  // No chain of lags is longer than the list of auxiliary variables.
  const depth = model.auxiliaries.length + 1;
  const names = pairs ?? [...model.variables, ...model.shocks].map((name) => [name, name] as const);
  run.state.histval(
    names.flatMap(([from, to]) =>
      Array.from({ length: Math.min(depth, last) }, (_, lag) => {
        const t = last - 1 - lag;
        const shock = model.shocks.indexOf(from);
        const value =
          shock >= 0
            ? reading.point.x[shock] + shocks[from][t]
            : isInLogs
              ? Math.exp(variables[from][t])
              : variables[from][t];
        return [to, 0 - lag, value] as const;
      }),
    ),
  );
  memoryOf(run).origin = { history: run.state.history, dates: sample.dates?.slice(0, last) };
  if (last < longestLag(model))
    throw new SaddlepathError(
      "invalid-value",
      `The model has lags of ${longestLag(model)} periods, so period must be at least that.`,
    );
}

const longestLag = ({ auxiliaries }: Model): number =>
  1 +
  Math.max(
    0,
    ...auxiliaries.map(({ kind, definition }) =>
      kind === "lag" ? Number(/\(-(\d+)\)/.exec(definition)?.[1] ?? 0) : 0,
    ),
  );
