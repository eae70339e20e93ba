// What a user should know of a peak.

import type { Warn } from "../core/errors.js";
import { inWords, short } from "../core/names.js";
import { transpose } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { Spectrum } from "../optimize/curvature.js";
import type { Peak } from "../optimize/maximize.js";
import { clipped, type Region } from "../optimize/objective.js";
import { describeDirection, unidentifiedDirections } from "./identification.js";
import type { Likelihood } from "./likelihood.js";
import type { Centre } from "./mode.js";
import { isAtPole } from "./poles.js";
import { REJECTION_WORDS } from "./state-space.js";
import { regionAround } from "./target.js";

/** In scales. On a bound a slope may vanish, as a deviation's does at 0, so identification is judged this far inside. */
const INSIDE = 0.1;
/** A stored mode from which a step would gain more is about half a standard error from the peak. */
const LARGEST_GAIN = 0.1;

function warnOfFlatness(
  likelihood: Likelihood,
  { x, curvature, held, kind }: Peak,
  { lower, upper, scales }: Region,
  warn: Warn,
): void {
  const { names, hasPriors } = likelihood;
  const moved = x.map(
    (value, k) => value + INSIDE * scales[k] * (Number(value === lower[k]) - Number(value === upper[k])),
  );
  const inside = likelihood.logLikelihood(moved) > -Infinity ? moved : x;
  const directions = unidentifiedDirections(likelihood, inside, scales);
  for (const direction of directions) {
    const consequence = hasPriors ? "only the priors settle that" : "the estimates are one of many that fit as well";
    warn("not-identified", `${describeDirection(likelihood, inside, direction)}, so ${consequence}.`, {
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

export function warnOfPeak(likelihood: Likelihood, peak: Peak, region: Region, warn: Warn): void {
  const { names, quantities } = likelihood;
  const { x, held, kind, nearest, step } = peak;
  const farthest = (moves: Float64Array): string => {
    const sizes = Array.from(moves, (move, k) => Math.abs(move) / region.scales[k]);
    return inWords(names.filter((_, k) => sizes[k] > Math.max(...sizes) / 3));
  };
  const isOwnBound = (k: number): boolean => x[k] === quantities[k].entry.lower || x[k] === quantities[k].entry.upper;
  for (const k of held.filter((own) => x[own] === region.lower[own] || x[own] === region.upper[own]))
    warn(
      "mode-at-bound",
      `The mode of ${names[k]} is at its ${x[k] === region.lower[k] ? "lower" : "upper"} bound, ${short(x[k])}.`,
      {
        at: quantities[k].entry.at,
        hint: isAtPole(quantities[k], x[k])
          ? "Its prior has no upper limit there, so this mode says nothing of it. Use the draws, or a prior with a smaller deviation."
          : `Standard errors and the Laplace approximation do not hold there. ${isOwnBound(k) ? "Widen the bound, or calibrate" : "Consider calibrating"} it.`,
      },
    );
  if (kind !== "smooth") {
    const edge =
      likelihood.logDensity(peak.beyond!) === -Infinity &&
      `an edge, beyond which there is ${REJECTION_WORDS[likelihood.rejection!]}`;
    const crossing = names.filter((_, k) => edge && likelihood.logDensity(x.with(k, peak.beyond![k])) === -Infinity);
    warn(
      "mode-at-edge",
      `The mode lies at ${edge || "a corner of the likelihood"}. The data pull further along ${crossing.length > 0 ? inWords(crossing) : farthest(step)}.`,
      {
        hint: likelihood.hasPriors
          ? "Standard errors and the Laplace approximation do not hold there; draws from the posterior do."
          : "Standard errors do not hold there. Give priors, and draw from the posterior.",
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

/** A mode file may stem from other data, other priors or another model. */
export function warnIfNoPeak(likelihood: Likelihood, { x, curvature }: Centre, warn: Warn): void {
  const { lower, upper, scales } = regionAround(likelihood.quantities, x, "bounds");
  const gradient = new Float64Array(x.length);
  const here = likelihood.gradient(x, gradient);
  const root = new Spectrum(curvature, scales).root();
  const step = applyTo(x.slice(), root, applyTo(x.slice(), transpose(root), gradient));
  const valueAt = (length: number): number =>
    likelihood.logDensity(
      clipped(
        x.map((value, k) => value + length * step[k]),
        { lower, upper, scales },
      ),
    );
  const gain = Math.max(...[1, 0.25, 4].map(valueAt)) - here;
  if (gain > LARGEST_GAIN)
    warn("not-the-mode", `The mode file's values are not the mode here: one step from them gains ${gain.toFixed(2)}.`, {
      hint: "Its standard errors and Laplace approximation do not hold. --find-mode searches from there.",
    });
}
