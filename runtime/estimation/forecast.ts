import type { LinearRule } from "../analysis/linear-rule.js";
import { requireRoom } from "../analysis/series.js";
import { datesAfter } from "../core/dates.js";
import type { Model } from "../core/model.js";
import { byName, indexOfName } from "../core/names.js";
import type { Paths } from "../core/results.js";
import { normalQuantile } from "../core/special-functions.js";
import { columnOf, forecastVariances, propagate } from "../filter/propagation.js";
import { dense, type Dense } from "../linalg/matrix.js";

/** The expected path of each variable, with a band around it. */
export interface Forecast<Variable extends string = string> {
  readonly mean: Paths<Variable>;
  readonly lower: Paths<Variable>;
  readonly upper: Paths<Variable>;
  /** The probability between the two. */
  readonly coverage: number;
  readonly dates?: readonly string[];
}

/** A normal band around means that are in levels already. */
export function forecastOf(
  names: readonly string[],
  meanOf: (k: number) => Float64Array,
  varianceOf: (k: number) => Float64Array,
  coverage: number,
): Forecast {
  const width = -normalQuantile((1 - coverage) / 2);
  const [means, variances] = [meanOf, varianceOf].map((of) => names.map((_, k) => of(k)));
  const band = (sign: number): Paths =>
    byName(names, (k) => means[k].map((mean, t) => mean + sign * width * Math.sqrt(Math.max(0, variances[k][t]))));
  return { mean: byName(names, (k) => means[k]), lower: band(-1), upper: band(1), coverage };
}

/** A solved model at the start of a forecast. */
export interface Outlook {
  readonly model: Model;
  readonly rule: LinearRule;
  readonly impulses: Dense;
  /** The deviations in the period before. */
  readonly before: Float64Array;
  /** What a variable's level is beyond its deviation, in period t of the forecast. */
  offset(variable: number, t: number): number;
  readonly dates?: readonly string[];
}

/** `deviations` are those of the mean, where it is not simply that of no shocks. The bands count only shocks to come. */
export function forecastFrom(
  outlook: Outlook,
  names: readonly string[],
  periods: number,
  coverage: number,
  deviations?: Dense,
): Forecast {
  const { model, rule, impulses, before, offset } = outlook;
  requireRoom(4 * rule.g.rows, periods, "periods");
  const mean = deviations ?? propagate(rule, before, dense(periods, impulses.rows));
  const variances = forecastVariances(() => rule.g, rule.states, impulses, periods);
  const places = names.map((name) => indexOfName(model.variables, name, "variable"));
  const meanOf = (k: number): Float64Array => columnOf(mean, places[k]).map((value, t) => value + offset(places[k], t));
  return {
    ...forecastOf(names, meanOf, (k) => columnOf(variances, places[k]), coverage),
    dates: datesAfter(outlook.dates, periods),
  };
}
