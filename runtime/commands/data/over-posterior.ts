// Responses, moments, history and forecasts over draws from the posterior.

import { chooseFilter } from "../../analysis/file-filters.js";
import { nameMoments } from "../../analysis/moment-table.js";
import { shockFactor } from "../../analysis/shock-factor.js";
import { normcdf } from "../../core/functions.js";
import { bisect } from "../../core/incomplete.js";
import type { Moments, Paths } from "../../core/results.js";
import { normalQuantile } from "../../core/special-functions.js";
import { bandsOver, combined, meanOver, type Bands } from "../../estimation/bands.js";
import type { Forecast } from "../../estimation/forecast.js";
import { Reading } from "../../estimation/reading.js";
import type { ObservedModel } from "../../estimation/state-space.js";
import { Smoother } from "../../filter/smoother.js";
import type { Dense } from "../../linalg/matrix.js";
import { LinearApproximation } from "../../perturbation/approximation.js";
import type { ModelState } from "../../state/state.js";
import { impulseResponses } from "../outcomes.js";
import type { Chosen } from "../simulations.js";
import { stochSimulOptions } from "../stoch-simul-options.js";
import type { SmootherPart } from "./smoother.js";

export interface PosteriorForecast extends Forecast {
  /** The band of the mean alone, without the shocks to come. */
  readonly ofMean?: Pick<Forecast, "lower" | "upper">;
}

/** The smoother's own variances are dear, and move little from draw to draw, so their mean is over this many. */
const VARIANCE_DRAWS = 100;
/** These bring a quantile to 1e-6 of the spread between the draws. */
const HALVINGS = 20;

/** Of a mixture of normal distributions. The first half of `values` are their means, and the rest their deviations. */
function mixtureQuantile(values: readonly number[], share: number): number {
  const count = values.length / 2;
  const own = values.slice(0, count).map((mean, k) => mean + normalQuantile(share) * values[count + k]);
  const isBelow = (x: number): boolean => {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += normcdf((x - values[k]) / values[count + k]) || 0;
    return sum < share * count;
  };
  return bisect(isBelow, Math.min(...own), Math.max(...own), HALVINGS);
}

export class OverPosterior {
  private readonly smoother: Smoother;

  /** `points` are draws, at each of which the model has a solution. */
  constructor(
    private readonly state: ModelState,
    private readonly solved: ObservedModel,
    private readonly points: readonly Float64Array[],
    private readonly coverage: number,
  ) {
    this.smoother = new Smoother(solved.shape);
  }

  responses(chosen: Chosen): Bands<Record<string, Paths>> {
    const { model, options, warn } = this.state;
    return this.#bands("responses", () => {
      const { rule, input } = this.solved;
      const state = { model, options, warn, sigma: input.sigma, progress: undefined };
      return impulseResponses(state, { ...this.#dynamics(), steadyState: rule.steadyState }, chosen);
    });
  }

  moments({ names, indices }: Chosen): Bands<Moments> {
    const options = stochSimulOptions(this.state);
    const request = { variables: indices, lags: options.ar, filter: chooseFilter(options), horizons: options.horizons };
    return this.#bands("moments", () => {
      const { dynamics, impulses } = this.#dynamics();
      const table = dynamics.moments(impulses, request);
      return nameMoments(
        options.decomposition ? table : { ...table, shares: undefined },
        names,
        this.state.model.shocks,
      );
    });
  }

  /** The means over the draws take the place of those at one point, and the deviations count both kinds of doubt. */
  history(atMean: SmootherPart): SmootherPart {
    const horizons = Object.keys(atMean.filtered ?? {}).map(Number);
    const { mean, standardDeviation, lower, upper } = this.#bands("history", () => this.#reading(false).series());
    const spacing = Math.ceil(this.points.length / VARIANCE_DRAWS);
    const variances = meanOver(Math.floor(this.points.length / spacing), (draw) => {
      this.#solve("history", draw * spacing);
      return combined([this.#reading(true).deviations()], ([own]) => own ** 2);
    });
    const aheadAt = (draw: number): Record<number, Paths> => (
      this.#solve("history", draw),
      this.#reading(false).ahead(horizons)
    );
    const filtered = atMean.filtered && meanOver(this.points.length, aheadAt);
    const standardDeviations = combined([variances, standardDeviation], ([within, between]) =>
      Math.sqrt(within + (between || 0) ** 2),
    );
    return { ...atMean, ...mean, standardDeviations, lower, upper, filtered };
  }

  /** Its band holds the doubt about the parameters and the shocks to come, and leaves as much on either side. */
  forecast(names: readonly string[], periods: number): PosteriorForecast {
    const { coverage, points } = this;
    const all = points.map((_, draw) => {
      this.#solve("forecasts", draw);
      return this.#reading(false).forecast(names, periods, coverage);
    });
    const tail = (1 - coverage) / 2;
    const deviations = all.map(({ mean, lower }) =>
      combined([lower, mean], ([low, middle]) => (low - middle) / normalQuantile(tail)),
    );
    const parts = [...all.map(({ mean }) => mean), ...deviations];
    const [lower, upper] = [tail, 1 - tail].map((share) => combined(parts, (values) => mixtureQuantile(values, share)));
    const means = bandsOver(points.length, coverage, (draw) => all[draw].mean);
    return { ...all[0], mean: means.mean, lower, upper, ofMean: { lower: means.lower, upper: means.upper } };
  }

  #solve(task: string, draw: number): void {
    this.state.progress?.(`Computing ${task} over the posterior`, draw / this.points.length);
    if (this.solved.solve(this.points[draw])) throw new Error("A stored draw has no solution.");
  }

  #bands<Result>(task: string, result: () => Result): Bands<Result> {
    return bandsOver(this.points.length, this.coverage, (draw) => (this.#solve(task, draw), result()));
  }

  #dynamics(): { dynamics: LinearApproximation; impulses: Dense } {
    const { model, rule, input } = this.solved;
    return {
      dynamics: new LinearApproximation(rule, model.variables.length),
      impulses: shockFactor(model.shocks, input.sigma, undefined),
    };
  }

  #reading(withVariances: boolean): Reading {
    return new Reading(this.solved, withVariances, this.smoother);
  }
}
