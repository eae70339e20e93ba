import { SaddlepathError, type Warn } from "../core/errors.js";
import { byName } from "../core/names.js";
import type { Progress } from "../core/progress.js";
import type { Values } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import { listRows } from "../linalg/views.js";
import { Spectrum, curvatureAt } from "../optimize/curvature.js";
import { maximize, type Peak } from "../optimize/maximize.js";
import { clipped, type Candidate, type Objective, type Region } from "../optimize/objective.js";
import { SCALE_LATITUDE } from "../optimize/scales.js";
import type { Likelihood } from "./likelihood.js";
import { warnOfPeak } from "./peak-findings.js";
import { searchRegion, targetOfLikelihood } from "./target.js";

/** Climbs from so many drawn starts look for a higher peak. */
export const RESTARTS = 3;
/** In scales. A move so small onto a bound, that loses no more than rounding, is made. */
const [NEAR_BOUND, ROUNDING] = [1e-4, 1e-9];

/** The peak of the posterior or of the likelihood, with its standard errors. */
export interface Mode {
  readonly values: Values;
  /** From the Hessian. NaN along a direction in which that is flat, or where it can say nothing at a bound. */
  readonly standardErrors: Values;
  /** Without priors, the log likelihood. */
  readonly logPosterior: number;
  readonly logLikelihood: number;
  /** The Laplace approximation of the log marginal density. NaN without priors, or unless the Hessian is definite. */
  readonly laplace: number;
  /** Of minus the log posterior, in the order of `values`. */
  readonly hessian: readonly (readonly number[])[];
  readonly atBounds: readonly string[];
  /** False at a bound, at an edge, or with a flat direction. */
  readonly isSmooth: boolean;
}

/** Where chains start, and the shape of their first steps. */
export interface Centre {
  readonly x: Float64Array;
  readonly curvature: Dense;
  /** The curvature is not that of a smooth peak. */
  readonly isRough: boolean;
  /** The mode itself is where a prior has no upper limit. */
  readonly hasPole?: boolean;
}

export function describeMode(likelihood: Likelihood, { x, curvature, isRough }: Centre): Mode {
  const { names, quantities } = likelihood;
  const { scales } = searchRegion(likelihood, x);
  const free = [...x.keys()].filter((k) => x[k] > quantities[k].lower && x[k] < quantities[k].upper);
  const whole = new Spectrum(curvature, scales);
  const deviations = (whole.isDefinite ? whole : new Spectrum(curvature, scales, free)).deviations();
  const logPosterior = likelihood.logDensity(x);
  const hasLaplace = likelihood.hasPriors && whole.isDefinite;
  return {
    values: likelihood.named(x),
    standardErrors: likelihood.named(deviations),
    logPosterior,
    logLikelihood: likelihood.logLikelihood(x),
    laplace: hasLaplace ? logPosterior + (x.length * Math.log(2 * Math.PI) - whole.logDeterminant) / 2 : NaN,
    hessian: listRows(curvature),
    atBounds: names.filter((_, k) => !free.includes(k)),
    isSmooth: !isRough,
  };
}

/** Values that were not searched for, with a mode file's curvature if it has one. */
export function centreAt(likelihood: Likelihood, x: Float64Array, stored?: Dense): Centre {
  const { scales } = searchRegion(likelihood, x);
  const curvature = stored ?? curvatureAt(targetOfLikelihood(likelihood), x, scales);
  return { x, curvature, isRough: !stored || !new Spectrum(curvature, scales).isDefinite };
}

export function warnOfDifferences(likelihood: Likelihood, warn: Warn): void {
  if (likelihood.hasUsedDifferences)
    warn(
      "finite-differences",
      "Part of the gradient has no exact form in this model, and comes from finite differences.",
    );
}

/** A deviation has no slope at 0, so Newton's method only comes near that bound. */
function ontoBounds(objective: Objective, { lower, upper, scales }: Region, peak: Peak): Peak {
  const endNear = (value: number, k: number): number =>
    [lower[k], upper[k]].find((end) => Math.abs(value - end) < NEAR_BOUND * scales[k]) ?? value;
  const x = peak.x.map(endNear);
  const moved = [...x.keys()].filter((k) => x[k] !== peak.x[k] && !peak.held.includes(k));
  if (moved.length === 0 || !(objective.value(x) > peak.value - ROUNDING)) return peak;
  return { ...peak, x, held: [...peak.held, ...moved] };
}

/** The likelihood must be anchored at `start`, and ends anchored at the mode. */
export function searchMode(
  likelihood: Likelihood,
  start: Float64Array,
  restarts: number,
  warn: Warn,
  progress?: Progress,
): Centre {
  const { quantities, hasPriors } = likelihood;
  let region = searchRegion(likelihood, start);
  const target = targetOfLikelihood(likelihood);
  let highest = -Infinity;
  const watched = (value: number): number => {
    highest = Math.max(highest, value);
    progress?.(`Searching for the mode, now at ${highest.toFixed(2)}`);
    return value;
  };
  const objective: Objective = {
    value: (x) => watched(target.value(x)),
    gradient: (x, out) => watched(target.gradient(x, out)),
  };
  const means = clipped(
    start.map((value, k) => quantities[k].prior?.mean ?? value),
    region,
  );
  const onBetter = ({ x }: Candidate): void => likelihood.moveAnchor(x);
  const starts = restarts > 0 && means.some((value, k) => value !== start[k]) ? [means] : [];
  let peak = maximize(objective, region, start, { restarts, starts, onBetter });
  // First values far below the estimates' size make every slope look flat.
  const there = searchRegion(likelihood, peak.x);
  if (peak.kind !== "rising" && start.some((_, k) => there.scales[k] > SCALE_LATITUDE * region.scales[k]))
    peak = maximize(objective, (region = there), peak.x, { restarts, onBetter });
  peak = ontoBounds(target, region, peak);
  if (peak.kind === "rising")
    throw new SaddlepathError(
      "no-convergence",
      `The search found no mode: the log ${hasPriors ? "posterior" : "likelihood"} was still rising at ${peak.value.toFixed(4)}.`,
      {
        hint: "Give bounds or tighter priors, or estimate less.",
        evidence: { values: byName(likelihood.names, (k) => peak.x[k]) },
      },
    );
  likelihood.moveAnchor(peak.x);
  warnOfPeak(likelihood, peak, region, warn);
  const isRough =
    peak.kind !== "smooth" || peak.held.length > 0 || !new Spectrum(peak.curvature, region.scales).isDefinite;
  return { x: peak.x, curvature: peak.curvature, isRough };
}
