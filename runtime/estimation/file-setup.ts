// What the file has in force at its first command that reads data, for callers that run no commands.

import { optionalBoolean, requireInteger, requireModel, requireNumber, requireObject } from "../core/arguments.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Data, EstimatedEntry, Observation } from "../core/observation.js";
import type { GivenOptions } from "../core/options.js";
import { warnerFor, type WarningOption } from "../core/warnings.js";
import { STDERR } from "../state/shock-covariance.js";
import { ModelState, type Overrides } from "../state/state.js";
import { STEADY_OPTION_NAMES, readSteadyOptions, type SteadyStateOptions } from "../state/steady-options.js";
import { errorsAfter, problemOf, readData, shockCorrelations, valuesOf, type Problem } from "./problem.js";
import { isSameTarget, targetOf } from "./quantities.js";
import { givenData } from "./sample.js";
import { withValues } from "./values.js";

/** Each takes the place of the file's option of that name. */
export interface DataOptions<Variable extends string = string> extends SteadyStateOptions<Variable>, WarningOption {
  /** A list of numbers for each observed variable; NaN or null where one is missing. */
  readonly data?: Data["series"];
  readonly dates?: readonly string[];
  /** Fixed values, as in `solve`; also "stderr y" for a measurement error. */
  readonly parameters?: Overrides;
  /** A row, counted from 1, or a date. */
  readonly firstObs?: number | string;
  readonly nobs?: number;
  readonly presample?: number;
  readonly diffuse?: boolean;
}

export const DATA_OPTION_NAMES = [
  "data",
  "dates",
  "parameters",
  "firstObs",
  "nobs",
  "presample",
  "diffuse",
  "onWarning",
  ...STEADY_OPTION_NAMES,
];

export interface FileSetup {
  readonly observation: Observation;
  readonly problem: Problem;
  readonly options: GivenOptions;
  readonly warn: Warn;
}

function fixedOptions({ firstObs, nobs, presample, diffuse }: DataOptions): GivenOptions {
  const given = {
    firstObs:
      firstObs === undefined || typeof firstObs === "string" ? firstObs : requireInteger(firstObs, "firstObs", 1),
    nobs: nobs === undefined ? nobs : requireInteger(nobs, "nobs", 1),
    presample: presample === undefined ? presample : requireInteger(presample, "presample"),
    diffuse: optionalBoolean(diffuse, "diffuse"),
  };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

/** What the caller has fixed is not estimated. */
export function withoutFixed(
  model: Model,
  { observed, estimated = [] }: Observation,
  fixed: Overrides,
): EstimatedEntry[] {
  const targets = Object.keys(fixed)
    .filter((name) => fixed[name] !== undefined)
    .map((name) => targetOf(model, observed, name));
  return estimated.filter(
    ({ name }) => !targets.some((target) => isSameTarget(target, targetOf(model, observed, name))),
  );
}

export function setUpFromFile(model: Model, options: DataOptions): FileSetup {
  requireModel(model);
  const { estimation } = model;
  const { data, dates, parameters = {} } = options;
  if (!estimation)
    throw new SaddlepathError("invalid-argument", `${model.file} names no observed variables.`, {
      hint: "List them with varobs.",
    });
  requireObject(parameters, "parameters");
  if (dates && !data) throw new SaddlepathError("invalid-argument", "dates belong to data, which are not given.");
  const warn = warnerFor(options);
  const state = new ModelState(model, warn, { ...readSteadyOptions(options, model), options: fixedOptions(options) });
  const prepared = (overrides: Overrides): Observation => {
    state.reset(overrides);
    model.calibrate(state);
    estimation.prepare(state);
    return (state as { observation?: Observation }).observation!;
  };
  // Estimates are put in place as an estimation would, so that the likelihood at them is the one that it saw.
  const given = Object.entries(parameters).filter((entry): entry is [string, number] => entry[1] !== undefined);
  const isPlain = (name: string): boolean => !name.includes(" ");
  const declared = prepared(Object.fromEntries(given.filter(([name]) => isPlain(name))));
  const isPlaced = (name: string): boolean =>
    !isPlain(name) || (declared.derived ?? []).some(([, from]) => from === name);
  const placed = given.filter(([name]) => isPlaced(name));
  const observation = placed.some(([name]) => isPlain(name))
    ? prepared(Object.fromEntries(given.filter(([name]) => !isPlaced(name))))
    : declared;
  for (const [name, value] of placed) requireNumber(value, name, STDERR.test(name) ? 0 : -Infinity);
  const { observed, errors = [] } = observation;
  const values = withValues(
    model,
    observed,
    valuesOf(state, shockCorrelations(model, observation), errorsAfter(observed, errors)),
    Object.fromEntries(placed),
  );
  const sample = data ? givenData(data, dates, observed) : readData(state, observed);
  return {
    observation,
    problem: problemOf(state, observation, values, sample, withoutFixed(model, observation, parameters)),
    options: state.options,
    warn,
  };
}
