// A likelihood as the optimizer and the samplers see it.

import type { Region } from "../optimize/objective.js";
import { widened } from "../optimize/scales.js";
import type { Target } from "../sampling/plan.js";
import type { Likelihood } from "./likelihood.js";
import type { Quantity } from "./quantities.js";
import { REJECTIONS } from "./state-space.js";

/** Without a prior or bounds, a value near 0 says nothing of how far it may move. */
const LEAST_SCALE = 0.1;

export const targetOfLikelihood = (likelihood: Likelihood): Target => ({
  value: (x) => likelihood.logDensity(x),
  gradient: (x, out) => likelihood.gradient(x, out),
  cause: () => REJECTIONS.indexOf(likelihood.rejection!) + 1,
});

function scaleOf({ prior, lower, upper, kind, first, second }: Quantity, value: number): number {
  const isDeviation = kind !== "parameter" && first === second;
  const own = (isDeviation && value) || Math.max(Math.abs(value), LEAST_SCALE);
  // The mass of an inverse gamma lies within about its mean, however large its variance.
  const spread = prior?.shape.startsWith("inv_gamma")
    ? Math.min(prior.deviation, Math.max(prior.mean, own))
    : (prior?.deviation ?? own);
  return Math.min(spread, (upper - lower) / 4);
}

/** For the search, the bounds; for draws, the support. */
export function regionAround(
  quantities: readonly Quantity[],
  x: ArrayLike<number>,
  ends: "bounds" | "support",
): Region {
  return {
    lower: quantities.map((quantity) => quantity[ends === "bounds" ? "lower" : "from"]),
    upper: quantities.map((quantity) => quantity[ends === "bounds" ? "upper" : "to"]),
    scales: quantities.map((quantity, k) => scaleOf(quantity, x[k])),
  };
}

/** The same, with the scales that no prior gives held against the likelihood. */
export function searchRegion(likelihood: Likelihood, x: Float64Array): Region {
  const guessed = [...x.keys()].filter((k) => !likelihood.quantities[k].prior);
  return widened(targetOfLikelihood(likelihood), regionAround(likelihood.quantities, x, "bounds"), x, guessed);
}
