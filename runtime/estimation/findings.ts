// What is wrong between a model and its data, in the model's terms.

import type { LinearRule } from "../analysis/linear-rule.js";
import { shockFactor } from "../analysis/shock-factor.js";
import { stationarySystem } from "../analysis/stationary-system.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { counted, short } from "../core/names.js";
import type { Observation } from "../core/observation.js";
import type { FilterFailure } from "../filter/kalman.js";
import { identity } from "../linalg/matrix.js";
import { LinearApproximation } from "../perturbation/approximation.js";
import type { ObservedModel } from "./state-space.js";

/** A series with a smaller part in a combination is not in it. */
const LEAST_WEIGHT = 1e-6;
/** The sample mean is off if it lies so many of the model's standard deviations of a single value from the model's. */
const FAR_MEAN = 4;
/** Rates in percent against fractions differ by 100, and a poor calibration rarely by this. */
const FAR_SCALE = 20;
/** Fewer values say little about a scale. */
const FEWEST_VALUES = 8;
/** A steady state this near 0 is 0, as in Dynare. */
const CENTRED = 1e-9;
const MOST_NAMED = 8;

const listed = (names: readonly string[]): string =>
  names.length > MOST_NAMED
    ? `${names.slice(0, MOST_NAMED).join(", ")} and ${names.length - MOST_NAMED} more`
    : names.join(", ");

export function unitRootFailure(model: Model, rule: LinearRule): SaddlepathError {
  const { stationary } = stationarySystem(rule, identity(model.shocks.length), [...model.variables.keys()], false);
  const drifting = model.variables.filter((_, i) => !stationary[i]);
  const message = `The model has a unit root${drifting.length > 0 ? `, in ${listed(drifting)}` : ""}, so the filter has no unconditional variance to start from.`;
  return new SaddlepathError("no-stable-solution", message, { hint: "Add the option diffuse_filter." });
}

export function filterFailure({ model, problem, input }: ObservedModel, failure: FilterFailure): SaddlepathError {
  if (failure.cause === "start")
    return new SaddlepathError("no-convergence", "The variance of the states cannot be computed at these values.");
  const { observed, sample } = problem;
  const moving = (names: readonly string[], matrix: Float64Array): string[] =>
    names.filter((_, j) => matrix[j * (names.length + 1)] > 0);
  const [shocks, errors] = [moving(model.shocks, input.sigma), moving(observed, input.errors)];
  const name = observed[failure.series];
  const others = observed.filter((_, k) => Math.abs(failure.weights[k]) > LEAST_WEIGHT);
  const past = failure.period > 0 ? "the data of earlier periods" : "";
  const sources = [listed(others), past].filter(Boolean).join(" and ");
  const when =
    failure.period > 0 ? ` That shows in ${sample.dates?.[failure.period] ?? `period ${failure.period + 1}`}.` : "";
  const lines = [
    sources
      ? `In the model, ${name} is an exact combination of ${sources}, so the data have no density.${when}`
      : `In the model, no shock moves ${name}, so the data have no density.`,
  ];
  if (shocks.length + errors.length < observed.length) {
    const still = model.shocks.filter((shock) => !shocks.includes(shock));
    const withErrors = errors.length > 0 ? ` and ${counted(errors.length, "measurement error")}` : "";
    lines.unshift(
      `The model has more observed series than shocks: ${observed.length} series, and ${counted(shocks.length, "shock")}${withErrors}.` +
        (still.length > 0 ? ` There is no variance for ${listed(still)}.` : ""),
    );
  }
  return new SaddlepathError("singular-model", lines.join("\n"), {
    hint: `Take ${name} out of varobs, add a shock, or give it a measurement error: shocks; var ${name}; stderr 0.01; end;`,
  });
}

/** Under `prefilter` the data have mean 0, and a model that says otherwise cannot fit them. */
export function requireCentred({ problem, rule, shape }: ObservedModel): void {
  const off = problem.observed.flatMap((name, i) => {
    const level = rule.steadyState[shape.observed[i]];
    return problem.options.prefilter && Math.abs(level) > CENTRED ? [`${name} = ${short(level)}`] : [];
  });
  if (off.length === 0) return;
  throw new SaddlepathError(
    "invalid-value",
    `prefilter=1 takes the means out of the data, but the steady state has ${listed(off)}.`,
    {
      hint: "Remove prefilter, or the constants of the observed variables.",
    },
  );
}

function momentsOf(values: readonly number[]): { mean: number; deviation: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return { mean, deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) };
}

/** The commonest mistake is data in other units than the model's. A series with a unit root has no moments to compare. */
export function warnOfMisfit({ model, problem, rule, shape, input }: ObservedModel, warn: Warn): void {
  const { observed } = problem;
  const impulses = shockFactor(model.shocks, input.sigma, undefined);
  const { variance } = new LinearApproximation(rule, model.variables.length).moments(impulses, {
    variables: shape.observed,
    lags: 0,
    filter: undefined,
    horizons: [],
  });
  observed.forEach((name, i) => {
    const gaps = [...input.deviations].filter((value, k) => k % observed.length === i && !Number.isNaN(value));
    if (gaps.length === 0) return warn("no-data", `Every value of ${name} in the sample is missing.`);
    const own = Math.sqrt(variance[i] + input.errors[i * (observed.length + 1)]);
    const { mean, deviation } = momentsOf(gaps);
    const level = rule.steadyState[shape.observed[i]];
    const hint =
      "Check its units: percent or fractions, annual or quarterly, levels or logarithms, with or without its mean.";
    if (Math.abs(mean) > FAR_MEAN * Math.max(own, deviation / 2))
      warn(
        "data-mean",
        `The mean of ${name} is ${short(level + mean)} in the data, and ${short(level)} in the model, whose standard deviation is ${short(own)}.`,
        { hint },
      );
    else if (gaps.length >= FEWEST_VALUES && Math.max(deviation / own, own / deviation) > FAR_SCALE)
      warn(
        "data-scale",
        `The standard deviation of ${name} is ${short(deviation)} in the data, and ${short(own)} in the model.`,
        { hint },
      );
  });
}

export function warnOfDerived(
  { requiredParameters, parameters, planner }: Model,
  { derived = [] }: Observation,
  estimated: readonly string[],
  warn: Warn,
): void {
  for (const [name, from, at] of derived) {
    const isDeviation = !parameters.includes(name);
    if (planner && name === parameters[planner.discount] && estimated.includes(from))
      throw new SaddlepathError(
        "unsupported",
        `${from} cannot be estimated, since the planner's discount factor would not follow it.`,
        {
          at,
          hint: "Calibrate it, or give planner_discount a number.",
        },
      );
    if (!(isDeviation || requiredParameters.includes(parameters.indexOf(name))) || !estimated.includes(from)) continue;
    warn(
      "derived-parameter",
      `${isDeviation ? "The" : "As in Dynare,"} ${name} keeps this value while ${from} is estimated.`,
      {
        at,
        hint: isDeviation
          ? `Estimate ${name} itself, or scale by ${from} in the model.`
          : `To let it follow, define it in the model block, as # ${name} = …;`,
      },
    );
  }
}
