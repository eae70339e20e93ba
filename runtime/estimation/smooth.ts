import {
  entriesOf,
  invalidArgument,
  requireInteger,
  requireNumber,
  requireObject,
  requireOptions,
} from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { indexOfName } from "../core/names.js";
import type { Paths } from "../core/results.js";
import { conditionalForecast, type ConditionalForecast } from "./conditional-forecast.js";
import { DATA_OPTION_NAMES, setUpFromFile, type DataOptions } from "./file-setup.js";
import { warnOfMisfit } from "./findings.js";
import { firstValuesOf } from "./first-values.js";
import type { Forecast } from "./forecast.js";
import { Likelihood } from "./likelihood.js";
import { Reading, type Decomposition, type ShockGroups, type SmootherResult } from "./reading.js";

/** The length of a forecast, and the width of its band. */
export interface HorizonOptions {
  /** 8 by default. */
  readonly periods?: number;
  /** The probability inside the band; 0.9 by default. */
  readonly coverage?: number;
}

/** The options of `conditionalForecast`. */
export interface ConditionOptions<
  Variable extends string = string,
  Shock extends string = string,
> extends HorizonOptions {
  /** Levels from the first period of the forecast on; null leaves a period free. */
  readonly paths: Readonly<Partial<Record<Variable, ArrayLike<number | null>>>>;
  /** One for each path, in the same order. */
  readonly controlled: readonly Shock[];
}

/** What `smooth` gives: the likelihood and the history, from which decompositions and forecasts follow. */
export interface Smoothed<Variable extends string = string, Shock extends string = string> extends SmootherResult<
  Variable,
  Shock
> {
  readonly logLikelihood: number;
  /** What the data up to each period say of the period so many later. */
  filtered(steps?: number): Paths<Variable>;
  /** By shock, or by named groups of shocks. */
  decompose(groups?: Readonly<Record<string, readonly Shock[]>>): Decomposition<Variable>;
  /** From the end of the sample. The band counts the shocks to come. */
  forecast(options?: HorizonOptions): Forecast<Variable>;
  conditionalForecast(options: ConditionOptions<Variable, Shock>): ConditionalForecast<Variable>;
}

const DEFAULT_HORIZON = 8;

function horizonOf({ periods = DEFAULT_HORIZON, coverage = 0.9 }: HorizonOptions): [periods: number, coverage: number] {
  if (!(typeof coverage === "number" && coverage > 0 && coverage < 1))
    throw invalidArgument("coverage", "a number between 0 and 1", coverage);
  return [requireInteger(periods, "periods", 1), coverage];
}

function checkedGroups({ shocks }: Model, groups: Readonly<Record<string, readonly string[]>>): ShockGroups {
  requireObject(groups, "The groups");
  const members = Object.entries(groups).flatMap(([name, list]) => {
    if (!Array.isArray(list)) throw invalidArgument(`The group ${name}`, "a list of shocks", list);
    return list.map((shock) => indexOfName(shocks, shock, "shock"));
  });
  const twice = members.find((shock, k) => members.indexOf(shock) < k);
  if (twice !== undefined) throw new SaddlepathError("invalid-argument", `${shocks[twice]} is in two groups.`);
  return Object.entries(groups);
}

/** Reads the data through the model, at the values that the file's first such command starts from, except for the `parameters` given. */
export function smooth<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: DataOptions<NoInfer<Variable>> = {},
): Smoothed<Variable, Shock> {
  requireOptions(options, DATA_OPTION_NAMES, "smooth");
  const { problem, observation, warn } = setUpFromFile(model, options);
  const likelihood = new Likelihood(model, observation.isEstimation ? problem : { ...problem, estimated: [] });
  const first = observation.isEstimation ? firstValuesOf(likelihood, observation, false, warn).x : [];
  const logLikelihood = likelihood.anchorAt(first, warn);
  warnOfMisfit(likelihood.observedModel, warn);
  const reading = new Reading(likelihood.observedModel);
  return {
    ...reading.result(),
    logLikelihood,
    filtered: (steps = 1) => reading.ahead([requireInteger(steps, "steps", 1)])[steps],
    decompose: (groups) => reading.decomposition(groups && checkedGroups(model, groups)),
    forecast(settings = {}) {
      requireOptions(settings, ["periods", "coverage"], "forecast");
      return reading.forecast(model.variables, ...horizonOf(settings));
    },
    conditionalForecast(settings) {
      requireOptions(settings, ["periods", "coverage", "paths", "controlled"], "conditionalForecast");
      if (!Array.isArray(settings.controlled))
        throw invalidArgument("controlled", "a list of shocks", settings.controlled);
      const paths = entriesOf<ArrayLike<number | null>>(settings.paths, "paths", model.variables, "variable").map(
        ([place, levels]) => {
          const name = model.variables[place];
          if (typeof levels?.length !== "number") throw invalidArgument(`paths.${name}`, "a list of numbers", levels);
          return [
            name,
            Array.from(levels, (level, t) => (level === null ? NaN : requireNumber(level, `paths.${name}[${t}]`))),
          ] as const;
        },
      );
      const longest = Math.max(DEFAULT_HORIZON, ...paths.map(([, { length }]) => length));
      return conditionalForecast(
        reading.outlook(),
        paths,
        settings.controlled,
        ...horizonOf({ periods: longest, ...settings }),
      );
    },
  };
}
