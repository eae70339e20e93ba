import { SaddlepathError, type Warn } from "../core/errors.js";
import { byName, short } from "../core/names.js";
import type { Progress } from "../core/progress.js";
import type { Values } from "../core/results.js";
import type { Dense } from "../linalg/matrix.js";
import { listRows } from "../linalg/views.js";
import { Spectrum, curvatureAt } from "../optimize/curvature.js";
import { maximize, type Peak } from "../optimize/maximize.js";
import { clipped, type Objective, type Region } from "../optimize/objective.js";
import { describeDirection, inWords, unidentifiedDirections } from "./identification.js";
import type { Likelihood } from "./likelihood.js";
import { REJECTION_WORDS } from "./state-space.js";
import { regionAround, targetOfLikelihood } from "./target.js";

/** Climbs from so many drawn starts look for a higher peak. */
export const RESTARTS = 3;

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
}

export function describeMode(likelihood: Likelihood, { x, curvature, isRough }: Centre): Mode {
  const { names, quantities } = likelihood;
  const { scales } = regionAround(quantities, x, "bounds");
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
  const { scales } = regionAround(likelihood.quantities, x, "bounds");
  const curvature = stored ?? curvatureAt(targetOfLikelihood(likelihood), x, scales);
  return { x, curvature, isRough: !stored || !new Spectrum(curvature, scales).isDefinite };
}

function warnOfFlatness(
  likelihood: Likelihood,
  { x, curvature, held, kind }: Peak,
  { scales }: Region,
  warn: Warn,
): void {
  const { names, hasPriors } = likelihood;
  const directions = unidentifiedDirections(likelihood, x, scales);
  for (const direction of directions) {
    const consequence = hasPriors ? "only the priors settle that" : "the estimates are one of many that fit as well";
    warn("not-identified", `${describeDirection(names, x, direction)}, so ${consequence}.`, {
      hint: "Calibrate one that is named, or observe a series that it moves in its own way.",
    });
  }
  const unsettled = new Spectrum(
    curvature,
    scales,
    [...x.keys()].filter((k) => !held.includes(k)),
  ).unsettled();
  const unexplained = unsettled.filter((k) => directions.every((direction) => direction[k] === 0));
  if (unexplained.length > 0 && kind === "smooth")
    warn(
      "flat-mode",
      `The peak is flat along ${inWords(unexplained.map((k) => names[k]))}, so there is no standard error.`,
      {
        hint: "These data say almost nothing of that. Give a prior or a tighter one, or calibrate it.",
      },
    );
}

function warnOfPeak(likelihood: Likelihood, peak: Peak, region: Region, warn: Warn): void {
  const { names, quantities } = likelihood;
  const { x, held, kind, nearest, step } = peak;
  const farthest = (moves: Float64Array): string => {
    const sizes = Array.from(moves, (move, k) => Math.abs(move) / region.scales[k]);
    return inWords(names.filter((_, k) => sizes[k] > Math.max(...sizes) / 3));
  };
  for (const k of held.filter((own) => x[own] === region.lower[own] || x[own] === region.upper[own]))
    warn(
      "mode-at-bound",
      `The mode of ${names[k]} is at its ${x[k] === region.lower[k] ? "lower" : "upper"} bound, ${short(x[k])}.`,
      {
        at: quantities[k].entry.at,
        hint: "Standard errors and the Laplace approximation do not hold there. Widen the bound, or calibrate it.",
      },
    );
  if (kind !== "smooth") {
    const edge =
      likelihood.logDensity(peak.beyond!) === -Infinity &&
      `an edge, beyond which there is ${REJECTION_WORDS[likelihood.rejection!]}`;
    warn(
      "mode-at-edge",
      `The mode lies at ${edge || "a corner of the likelihood"}. The data pull further along ${farthest(step)}.`,
      {
        hint: "Standard errors and the Laplace approximation do not hold there; draws from the posterior do.",
      },
    );
  }
  if (nearest)
    warn(
      "several-modes",
      `The first values lead to a lower peak, of ${nearest.value.toFixed(2)}. This one, of ${peak.value.toFixed(2)}, differs most in ${farthest(x.map((value, k) => value - nearest.x[k]))}.`,
      {
        hint: "Another program may stop at the lower one, and chains may not pass between the two.",
      },
    );
  warnOfFlatness(likelihood, peak, region, warn);
}

export function warnOfDifferences(likelihood: Likelihood, warn: Warn): void {
  if (likelihood.hasUsedDifferences)
    warn(
      "finite-differences",
      "Part of the gradient has no exact form in this model, and comes from finite differences.",
    );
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
  const region = regionAround(quantities, start, "bounds");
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
  const peak = maximize(objective, region, start, {
    restarts,
    starts: restarts > 0 && means.some((value, k) => value !== start[k]) ? [means] : [],
    onBetter: ({ x }) => likelihood.moveAnchor(x),
  });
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
