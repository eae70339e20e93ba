// Estimation for programs: a posterior, and its mode.

import {
  entriesOf,
  invalidArgument,
  optionalFunction,
  requireInteger,
  requireNumber,
  requireOptions,
} from "../core/arguments.js";
import { EXIT_CODES, SaddlepathError, warnOfFailure, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { counted } from "../core/names.js";
import type { GivenOptions } from "../core/options.js";
import type { Progress } from "../core/progress.js";
import type { Values } from "../core/results.js";
import { warnerFor, type WarningOption } from "../core/warnings.js";
import { warnOfBlindSpots } from "../perturbation/blind-spots.js";
import { DATA_OPTION_NAMES, setUpFromFile, type DataOptions } from "./file-setup.js";
import { warnOfDerived, warnOfMisfit } from "./findings.js";
import { firstValuesOf } from "./first-values.js";
import { Likelihood } from "./likelihood.js";
import { RESTARTS, describeMode, searchMode, warnOfDifferences, type Centre, type Mode } from "./mode.js";
import { logPriorOf, requireInside } from "./quantities.js";

/** A point x has a value for each of `names`. Without priors, the density is the likelihood inside the bounds. */
export interface Posterior {
  /** `alpha`, `stderr e` or `corr e, u`, in the file's order. */
  readonly names: readonly string[];
  readonly start: Float64Array;
  /** The bounds of the search for the mode. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** −Infinity where the model has no solution. The same x always gives the same bits. */
  logDensity(x: ArrayLike<number>): number;
  logLikelihood(x: ArrayLike<number>): number;
  logPrior(x: ArrayLike<number>): number;
  /** Fills `out`, and returns the log density. Where that is −Infinity, the gradient is 0. */
  gradient(x: ArrayLike<number>, out: Float64Array): number;
  /** By name, as `smooth` takes them. */
  valuesOf(x: ArrayLike<number>): Values;
}

export interface Origin {
  readonly likelihood: Likelihood;
  readonly start: Float64Array;
  readonly options: GivenOptions;
  readonly warn: Warn;
}

const ORIGINS = new WeakMap<Posterior, Origin>();

/** A copy to search with, so that the posterior's own results stay as they are. */
export function originOf(posterior: Posterior, given: WarningOption): Origin {
  const origin = ORIGINS.get(posterior);
  if (!origin) throw invalidArgument("The posterior", "what createPosterior gives", posterior);
  const likelihood = new Likelihood(origin.likelihood.model, origin.likelihood.problem);
  likelihood.adopt(origin.likelihood.footing());
  return { ...origin, likelihood, warn: given.onWarning === undefined ? origin.warn : warnerFor(given) };
}

/** With the priors, options and data of the file's first `estimation`, or of its end. */
export function createPosterior<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  settings: DataOptions<NoInfer<Variable>> = {},
): Posterior {
  requireOptions(settings, DATA_OPTION_NAMES, "createPosterior");
  const { observation, problem, options, warn } = setUpFromFile(model, settings);
  if (problem.estimated.length === 0)
    throw new SaddlepathError("invalid-argument", `${model.file} leaves nothing to estimate.`, {
      hint: "List it in estimated_params.",
    });
  const likelihood = new Likelihood(model, problem);
  const { names, quantities } = likelihood;
  const { x: start } = firstValuesOf(likelihood, observation, false, warn);
  warnOfBlindSpots(model, warn);
  warnOfDerived(model, observation, names, warn);
  try {
    likelihood.anchorAt(start, warn);
    warnOfMisfit(likelihood.observedModel, warn);
  } catch (error) {
    if (!(error instanceof SaddlepathError) || EXIT_CODES[error.code] !== EXIT_CODES.unsolvable) throw error;
    warnOfFailure(warn, error, "The first values have no density.");
  }
  const sized = <List extends ArrayLike<number>>(list: List, what = "x"): List => {
    if (list?.length !== names.length)
      throw invalidArgument(what, `a list of ${counted(names.length, "number")}`, list);
    return list;
  };
  let hasWarned = false;
  const posterior: Posterior = {
    names,
    start: start.slice(),
    lower: Float64Array.from(quantities, ({ lower }) => lower),
    upper: Float64Array.from(quantities, ({ upper }) => upper),
    logDensity: (x) => likelihood.logDensity(sized(x)),
    logLikelihood: (x) => likelihood.logLikelihood(sized(x)),
    logPrior: (x) => logPriorOf(quantities, sized(x)),
    gradient(x, out) {
      const logDensity = likelihood.gradient(sized(x), sized(out, "out"));
      if (!hasWarned) warnOfDifferences(likelihood, warn);
      hasWarned = likelihood.hasUsedDifferences;
      return logDensity;
    },
    valuesOf: (x) => likelihood.named(sized(x)),
  };
  ORIGINS.set(posterior, { likelihood, start, options, warn });
  return posterior;
}

/** The options of `findMode`. */
export interface ModeOptions extends WarningOption {
  /** In place of the posterior's: a point, or some values by name. */
  readonly start?: ArrayLike<number> | Values;
  /** Climbs from other starts, in search of a higher peak; 3 by default. */
  readonly restarts?: number;
  readonly onProgress?: Progress;
}

export function searchFrom(
  { likelihood, start: first, warn }: Origin,
  { start: given = first, restarts = RESTARTS, onProgress }: ModeOptions,
): Centre {
  optionalFunction(onProgress, "onProgress");
  const isList = Array.isArray(given) || ArrayBuffer.isView(given);
  const start: ArrayLike<unknown> = isList
    ? (given as ArrayLike<number>)
    : entriesOf(given as Values, "start", likelihood.names, "estimated quantity").reduce(
        (point, [k, value]) => point.with(k, value),
        [...first],
      );
  if (start.length !== first.length)
    throw invalidArgument("start", `a list of ${counted(first.length, "number")}`, start);
  const x = Float64Array.from(first, (_, k) => requireNumber(start[k], `start[${k}]`));
  likelihood.quantities.forEach((quantity, k) => requireInside(quantity, x[k], "starts at", true));
  likelihood.anchorAt(x, () => {});
  const centre = searchMode(likelihood, x, requireInteger(restarts, "restarts"), warn, onProgress);
  warnOfDifferences(likelihood, warn);
  return centre;
}

/** The posterior's mode, or without priors the maximum of the likelihood. `x` is the same as `values`. */
export function findMode(posterior: Posterior, options: ModeOptions = {}): Mode & { readonly x: Float64Array } {
  requireOptions(options, ["start", "restarts", "onProgress", "onWarning"], "findMode");
  const origin = originOf(posterior, options);
  const centre = searchFrom(origin, options);
  return { ...describeMode(origin.likelihood, centre), x: centre.x };
}
