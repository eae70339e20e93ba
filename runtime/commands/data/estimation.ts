import { SaddlepathError } from "../../core/errors.js";
import { byName } from "../../core/names.js";
import type { EstimatedEntry, Observation } from "../../core/observation.js";
import { optionsOf } from "../../core/options.js";
import type { Values } from "../../core/results.js";
import { withoutFixed } from "../../estimation/file-setup.js";
import { warnOfDerived, warnOfMisfit } from "../../estimation/findings.js";
import { firstValues } from "../../estimation/first-values.js";
import { forecastFrom, type Forecast } from "../../estimation/forecast.js";
import { Likelihood } from "../../estimation/likelihood.js";
import type { Prior } from "../../estimation/priors.js";
import { problemOf, readData, readMode } from "../../estimation/problem.js";
import { logPriorOf } from "../../estimation/quantities.js";
import { Reading } from "../../estimation/reading.js";
import { warnOfBlindSpots } from "../../perturbation/blind-spots.js";
import type { Writable } from "../outcomes.js";
import type { Listed, Run } from "../run.js";
import { FORECAST_DEFAULTS } from "./forecast.js";
import { memoryOf } from "./memory.js";
import { smootherPart, type SmootherPart } from "./smoother.js";

export interface EstimationOptions {
  /** Any number above 0 asks for the mode. */
  readonly modeCompute: number;
  readonly draws: number;
  readonly forecastPeriods: number;
}

export const ESTIMATION_DEFAULTS: EstimationOptions = { modeCompute: 4, draws: 20_000, forecastPeriods: 0 };

export interface EstimationStep {
  readonly command: "estimation";
  /** The number of periods. */
  readonly observations: number;
  readonly observed: readonly string[];
  readonly start: { readonly values: Values; readonly logLikelihood: number; readonly logPrior: number };
  readonly priors?: Readonly<Record<string, Pick<Prior, "shape" | "mean" | "deviation">>>;
  /** These are at the values that later commands use. */
  readonly parameters?: Values;
  readonly steadyState?: Values;
  readonly smoother?: SmootherPart;
  readonly forecast?: Forecast;
  readonly loglinear?: boolean;
}

function freeEntries({ state: { model, warn }, fixed }: Run, observation: Observation): EstimatedEntry[] {
  const free = withoutFixed(model, observation, fixed);
  for (const { name, at } of observation.estimated?.filter((entry) => !free.includes(entry)) ?? [])
    warn("not-estimated", `${name} is set from outside the file, so it is not estimated.`, { at });
  return free;
}

export function runEstimation(run: Run, request: Listed & Observation): void {
  const { state } = run;
  const { model, warn } = state;
  const { observed, useCalibration, names } = request;
  const memory = memoryOf(run);
  const options = optionsOf(ESTIMATION_DEFAULTS, state.options);
  const problem = problemOf(
    state,
    request,
    memory.values(request),
    readData(state, observed),
    freeEntries(run, request),
  );
  const likelihood = new Likelihood(model, problem);
  const { quantities, observedModel } = likelihood;
  const estimated = quantities.map(({ name }) => name);
  const named = (x: Float64Array): Values => byName(estimated, (k) => x[k]);
  const isSearched = options.modeCompute > 0 && quantities.length > 0;
  const mode = problem.options.modeFile ? readMode(model, problem.options.modeFile) : undefined;
  const { x } = firstValues(likelihood, { useCalibration, mode, isSearched }, warn);
  warnOfBlindSpots(model, warn);
  warnOfDerived(model, request, estimated, warn);
  const step: Writable<EstimationStep> = {
    command: "estimation",
    observations: problem.sample.periods,
    observed,
    start: { values: named(x), logLikelihood: likelihood.anchorAt(x, warn), logPrior: logPriorOf(quantities, x) },
    ...(problem.options.loglinear && { loglinear: true }),
  };
  warnOfMisfit(observedModel, warn);
  if (likelihood.hasPriors)
    step.priors = byName(estimated, (k) => {
      const { shape, mean, deviation } = quantities[k].prior!;
      return { shape, mean, deviation };
    });
  try {
    if (isSearched || (options.draws > 0 && likelihood.hasPriors))
      throw new SaddlepathError("unsupported", "saddlepath does not search for a mode, or draw from a posterior.", {
        hint: "Pass --no-mode --draws 0.",
      });
    memory.sets[(memory.lastSet = likelihood.hasPriors ? "posterior_mode" : "mle_mode")] = named(x);
    const reading = (memory.reading = new Reading(observedModel));
    step.parameters = byName(model.parameters, (i) => reading.point.p[i]);
    step.steadyState = byName(model.variables, (i) => reading.point.y[i]);
    step.smoother = smootherPart(state, reading);
    const { coverage } = optionsOf(FORECAST_DEFAULTS, state.options);
    if (options.forecastPeriods > 0)
      step.forecast = forecastFrom(reading.outlook(), model.variables, options.forecastPeriods, coverage);
    memory.adopt(observedModel.placement.values(x), reading.point.p);
  } finally {
    run.give(step, names);
  }
  // As in Dynare, a mode file serves one estimation.
  state.setOptions({ modeFile: "" });
}
