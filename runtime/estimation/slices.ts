import { byName } from "../core/names.js";
import type { Likelihood } from "./likelihood.js";
import type { Mode } from "./mode.js";
import { logPriorOf } from "./quantities.js";
import { regionAround } from "./target.js";

/** The log posterior and the log likelihood as one quantity moves and the others stay. */
export interface Slice {
  readonly values: Float64Array;
  readonly logPosterior: Float64Array;
  readonly logLikelihood: Float64Array;
}

/** A slice reaches so many standard errors to each side, in so many steps. */
const [SLICE_REACH, SLICE_STEPS] = [3, 20];

export function slicesThrough(
  likelihood: Likelihood,
  x: Float64Array,
  { standardErrors }: Mode,
): Record<string, Slice> {
  const { names, quantities } = likelihood;
  const { scales } = regionAround(quantities, x, "bounds");
  return byName(names, (k) => {
    const step = (SLICE_REACH * (standardErrors[names[k]] || scales[k] / 2)) / SLICE_STEPS;
    const { lower, upper } = quantities[k];
    const places = Float64Array.from({ length: 2 * SLICE_STEPS + 1 }, (_, j) => x[k] + (j - SLICE_STEPS) * step);
    const values = places.filter((value) => value === x[k] || (value > lower && value < upper));
    const logPosterior = values.map((value) => likelihood.logDensity(x.with(k, value)));
    return {
      values,
      logPosterior,
      logLikelihood: logPosterior.map((sum, j) => sum - logPriorOf(quantities, x.with(k, values[j]))),
    };
  });
}
