// A prior may have no upper limit at an end, as a gamma with its deviation above its mean. A mode there holds no mass.

import { dense } from "../linalg/matrix.js";
import { curvatureAt } from "../optimize/curvature.js";
import { FreeSpace } from "../optimize/free-space.js";
import { quasiNewton } from "../optimize/quasi-newton.js";
import type { Likelihood } from "./likelihood.js";
import type { Centre } from "./mode.js";
import type { Quantity } from "./quantities.js";
import { regionAround, targetOfLikelihood } from "./target.js";

/** The share of a prior that counts as its end, and as the approach to that end. */
const [END, APPROACH] = [1e-3, 1e-2];
/** A density with an upper limit is all but level between the two. */
const LEAST_RISE = 0.05;
/** Chains need only start near the peak. */
const TOLERANCE = 1e-3;

export function isAtPole({ prior }: Quantity, value: number): boolean {
  return [false, true].some((isUpper) => {
    if (!prior || !((value - prior.quantile(END, isUpper)) * (isUpper ? 1 : -1) >= 0)) return false;
    const [end, approach] = [END, APPROACH].map((share) => prior.logDensity(prior.quantile(share, isUpper)));
    return end > approach + LEAST_RISE;
  });
}

/** In place of a mode at a pole, the peak in coordinates without ends, where there is no pole. */
export function awayFromPoles(likelihood: Likelihood, centre: Centre): Centre {
  const { quantities } = likelihood;
  const start = centre.x.map((value, k) =>
    isAtPole(quantities[k], value) ? quantities[k].prior!.quantile(0.5) : value,
  );
  if (start.every((value, k) => value === centre.x[k])) return centre;
  const space = new FreeSpace(regionAround(quantities, start, "support"), start);
  const density = space.carry(targetOfLikelihood(likelihood), true);
  const { x: z, value } = quasiNewton(density, space.enter(start, END), TOLERANCE);
  if (!(value > -Infinity)) return { ...centre, hasPole: true };
  const n = z.length;
  const stretches = z.map((at, k) => space.stretch(k, at));
  const { data } = curvatureAt(density, z, new Float64Array(n).fill(1));
  const curvature = data.map((entry, k) => entry / (stretches[k % n] * stretches[Math.floor(k / n)]));
  return { x: space.leave(z), curvature: dense(n, n, curvature), isRough: true, hasPole: true };
}
