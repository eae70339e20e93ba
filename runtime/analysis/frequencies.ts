// Rules that integrate an even function over all frequencies, from its values in (0, π].

import type { Spectral } from "./filters.js";

/** The weights add up to the share of all frequencies that the rule covers. */
export type FrequencyRule = readonly (readonly [omega: number, weight: number])[];

/** With no pole nearer to a panel's middle than `CLEARANCE` half-widths, so many nodes give about 13 digits. */
const NODES = 12;
const CLEARANCE = 2;
/** The most radians of cos(lag·ω) in half a panel. */
const MOST_PHASE = 3;
/** Halving ends here: at a root on the unit circle, which only a gain of 0 makes harmless. */
const NARROWEST = 1e-8;
/** A root this near to 1 has its peak where the gain of a smooth filter is 0. */
const TREND = 1e-4;

/** Gauss–Legendre on [−1, 1]: Newton's method on the recurrence of the polynomials. */
function gaussLegendre(n: number): [node: number, weight: number][] {
  return Array.from({ length: n }, (_, i) => {
    let [x, slope] = [Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), 1];
    for (let step = 0; step < 6; step++) {
      let [before, value] = [1, x];
      for (let k = 2; k <= n; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
      slope = (n * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [x, 2 / ((1 - x * x) * slope * slope)];
  });
}

/** A rule that is exact to rounding for a filtered spectrum with these roots: its panels narrow towards each pole. */
export function fittedRule({ band, pole }: Spectral, re: Float64Array, im: Float64Array, lags: number): FrequencyRule {
  const poles = [...re.keys()]
    .filter((i) => im[i] >= 0 && !(pole && Math.hypot(re[i] - 1, im[i]) < TREND))
    .map((i) => [Math.atan2(Math.abs(im[i]), re[i]), Math.log(Math.hypot(re[i], im[i]))]);
  if (pole) poles.push([...pole]);
  const nodes = gaussLegendre(NODES);
  const rule: [number, number][] = [];
  const panels = [band];
  for (const [low, high] of panels) {
    const [middle, half] = [(low + high) / 2, (high - low) / 2];
    const isSmooth =
      half * Math.max(lags, 1) <= MOST_PHASE &&
      poles.every(([at, depth]) => Math.hypot(at - middle, depth) >= CLEARANCE * half);
    if (!isSmooth && half > NARROWEST) panels.push([low, middle], [middle, high]);
    else for (const [x, weight] of nodes) rule.push([middle + half * x, (weight * half) / Math.PI]);
  }
  return rule;
}
