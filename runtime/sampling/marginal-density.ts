// Geweke's modified harmonic mean: 1/Z is the mean of f/p over the draws, for any density f with thinner tails than p.
// Here f is the draws' own normal distribution, cut off at an ellipsoid. As in Dynare, nine ellipsoids are averaged.

import { bisect, gammaTails } from "../core/incomplete.js";
import { lowerFactor } from "../linalg/cholesky.js";
import type { Draws } from "./draws.js";
import { RunningMoments } from "./moments.js";
import { meanOf } from "./statistics.js";

const SHARES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

/** The logarithm of the density's integral. NaN if the draws are too few to span all directions. */
export function logMarginalDensity(draws: Draws): number {
  const n = draws.size;
  const moments = new RunningMoments(n);
  let highest = -Infinity;
  for (const [{ x, logDensity }, times] of draws.distinct()) {
    moments.add(x, times);
    highest = Math.max(highest, logDensity);
  }
  const root = lowerFactor(moments.covariance())?.data;
  if (!root) return NaN;
  const radii = SHARES.map((share) => bisect((square) => gammaTails(n / 2, square / 2)[0] < share, 0, 10 * (n + 10)));
  const [sums, white] = [new Float64Array(SHARES.length), new Float64Array(n)];
  for (const [{ x, logDensity }, times] of draws.distinct()) {
    let square = 0;
    for (let i = 0; i < n; i++) {
      let rest = x[i] - moments.mean[i];
      for (let j = 0; j < i; j++) rest -= root[i * n + j] * white[j];
      square += (white[i] = rest / root[i * (n + 1)]) ** 2;
    }
    const ratio = times * Math.exp(highest - logDensity - square / 2);
    for (let k = 0; k < radii.length; k++) if (square < radii[k]) sums[k] += ratio;
  }
  const logVolume = white.reduce((sum, _, i) => sum + Math.log(Math.sqrt(2 * Math.PI) * root[i * (n + 1)]), 0);
  const estimate = highest + logVolume - meanOf(sums.map((sum, k) => Math.log(sum / SHARES[k] / moments.count)));
  return Number.isFinite(estimate) ? estimate : NaN;
}
