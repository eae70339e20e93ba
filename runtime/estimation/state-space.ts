// From values to the filter's input: the steady state, the rule, and the data less their means.

import type { LinearRule } from "../analysis/linear-rule.js";
import { requireRoom } from "../analysis/series.js";
import { shockFactor } from "../analysis/shock-factor.js";
import { steadyBoundsOf } from "../core/bounds.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import type { FilterInput, FilterShape } from "../filter/system.js";
import { lowerFactor } from "../linalg/cholesky.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { RuleCheck } from "../perturbation/check.js";
import { FirstOrderSolver } from "../perturbation/first-order.js";
import { inLogarithms, loggedVariables } from "../perturbation/loglinear.js";
import { quickVerdict } from "../perturbation/quick-verdict.js";
import { MissingValues } from "../state/missing-values.js";
import { unitRootFailure } from "./findings.js";
import { filterStartOf } from "./options.js";
import type { Problem } from "./problem.js";
import type { Target } from "./quantities.js";
import { SteadyFinder } from "./steady-finder.js";
import { Placement } from "./values.js";

/** As in Dynare, a stationary start needs all roots this far inside the unit circle, and other starts allow them as far outside. */
const UNIT_ROOT_MARGIN = 1e-6;

/** Why some values have no likelihood. Stored draws hold a place in this list, so it only grows at its end. */
export const REJECTIONS = [
  "prior",
  "invalid-covariance",
  "steady-state",
  "indeterminacy",
  "no-stable-solution",
  "singular-model",
  "singular-data",
] as const;
export type Rejection = (typeof REJECTIONS)[number];

export const REJECTION_WORDS: Readonly<Record<Rejection, string>> = {
  prior: "no prior density",
  "invalid-covariance": "no valid covariance matrix",
  "steady-state": "no steady state",
  indeterminacy: "indeterminacy",
  "no-stable-solution": "no stable solution",
  "singular-model": "a singular model",
  "singular-data": "no density of the data",
};

const VERDICTS = {
  indeterminate: "indeterminacy",
  unstable: "no-stable-solution",
  "rank-failure": "singular-model",
} as const;

function isCovariance(matrix: Float64Array): boolean {
  const n = Math.sqrt(matrix.length);
  for (let k = 0; k < matrix.length; k++)
    if (k % (n + 1) === 0 ? !(matrix[k] >= 0 && matrix[k] < Infinity) : matrix[k] !== 0)
      return lowerFactor(dense(n, n, matrix)) !== undefined;
  return true;
}

export class ObservedModel {
  readonly shape: FilterShape;
  readonly placement: Placement;
  /** The steady state in levels, with the parameters that it sets. */
  readonly point: Point;
  readonly criterium: number;
  readonly firstOrder: FirstOrderSolver;
  /** After a solve: the rule in levels, and the one that the filter sees. */
  inLevels!: LinearRule;
  rule!: LinearRule;
  readonly input: FilterInput & { g: Dense };
  /** The slope of each series' trend. */
  readonly trends: Float64Array;
  readonly steady: SteadyFinder;
  /** Under `loglinear`. */
  readonly isLogged: boolean[];
  private readonly check: RuleCheck;

  constructor(
    readonly model: Model,
    readonly problem: Problem,
    targets: readonly Target[] = [],
  ) {
    const { observed, sample, options, levels } = problem;
    const start = filterStartOf(options);
    const { p, sigma, errors } = (this.placement = new Placement(problem.values, targets));
    this.shape = {
      variables: levels.y.length,
      shocks: model.shocks.length,
      states: model.timing.backward,
      observed: observed.map((name) => model.variables.indexOf(name)),
      periods: sample.periods,
      presample: options.presample,
      start,
    };
    requireRoom((model.timing.backward.length + observed.length) ** 2, sample.periods, "periods");
    const isStationary = start === "stationary";
    const given = options.qzCriterium;
    this.criterium = isStationary ? Math.min(given || 1, 1 - UNIT_ROOT_MARGIN) : given || 1 + UNIT_ROOT_MARGIN;
    this.point = { y: levels.y.slice(), x: levels.x, p };
    [this.firstOrder, this.check] = [new FirstOrderSolver(model), new RuleCheck(model)];
    this.steady = new SteadyFinder(model, levels.y, problem.steadyOptions);
    this.isLogged = loggedVariables(model);
    this.trends = new Float64Array(observed.length);
    this.input = { g: dense(0, 0), sigma, errors, deviations: sample.values.slice() };
  }

  /** Builds no message, and bounds the search for a steady state. */
  solve(x: ArrayLike<number>): Rejection | undefined {
    const { point, placement } = this;
    placement.put(x);
    if (!isCovariance(placement.sigma) || !isCovariance(placement.errors)) return "invalid-covariance";
    if (!this.steady.attempt(point)) return "steady-state";
    if (this.problem.options.loglinear)
      for (let i = 0; i < this.model.variables.length; i++) if (!(point.y[i] > 0)) return "steady-state";
    try {
      const { determinacy, rule } = this.firstOrder.solve(point, this.criterium, false, quickVerdict);
      if (!rule) return VERDICTS[determinacy.verdict as keyof typeof VERDICTS];
      return this.#take(rule) ? undefined : "steady-state";
    } catch (error) {
      if (!(error instanceof SaddlepathError)) throw error;
      return "singular-model";
    }
  }

  /** The same with the whole search, and an error that explains a failure. Later searches start from its steady state. */
  solveOrThrow(x: ArrayLike<number>, warn: Warn): void {
    const { model, point, placement, firstOrder } = this;
    placement.put(x);
    const missing = model.requiredParameters.filter((index) => Number.isNaN(point.p[index]));
    if (missing.length > 0) throw new MissingValues(model).failure(missing, point.p);
    shockFactor(model.shocks, placement.sigma, undefined);
    shockFactor(
      this.problem.observed.map((name) => `the measurement error of ${name}`),
      placement.errors,
      undefined,
    );
    this.steady.find(point, warn);
    let found = firstOrder.solve(point, this.criterium);
    if (!found.rule && this.shape.start === "stationary") {
      found = firstOrder.solve(point, 1 + UNIT_ROOT_MARGIN);
      if (found.rule) throw unitRootFailure(model, found.rule);
    }
    if (!found.rule) throw firstOrder.failure(found);
    if (!this.#take(found.rule))
      throw new SaddlepathError("invalid-value", "A trend of observation_trends is not a finite number.");
  }

  /** What the model puts between an observed series and its deviation, in period t of the sample or after it. */
  offset(series: number, t: number): number {
    return (
      this.rule.steadyState[this.shape.observed[series]] +
      this.problem.sample.means[series] +
      this.trends[series] * this.trendTime(t)
    );
  }

  /** A trend counts from the data's first row. Under `prefilter` it has no mean either. */
  trendTime(t: number): number {
    const { sample, options } = this.problem;
    return options.prefilter ? t - (sample.periods - 1) / 2 : sample.firstRow + t;
  }

  #take(rule: LinearRule): boolean {
    const { model, point, trends, input } = this;
    const { sample, options } = this.problem;
    steadyBoundsOf(model)?.requireSlack(model, point);
    this.check.requireFirstOrder(point, rule);
    this.inLevels = rule;
    this.rule = options.loglinear ? inLogarithms(model, rule, this.isLogged) : rule;
    input.g = this.rule.g;
    model.estimation?.trends?.(point.y, point.x, point.p, trends);
    const { values } = sample;
    const { deviations } = input;
    const p = trends.length;
    for (let i = 0; i < p; i++) {
      const first = this.offset(i, 0);
      if (!Number.isFinite(first)) return false;
      for (let t = 0, k = i; k < values.length; t++, k += p) deviations[k] = values[k] - first - t * trends[i];
    }
    return true;
  }
}
