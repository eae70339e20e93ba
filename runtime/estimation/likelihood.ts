import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Values } from "../core/results.js";
import { KalmanFilter } from "../filter/kalman.js";
import { maxAbs } from "../linalg/matrix.js";
import { mendByDifferences } from "../optimize/differences.js";
import { filterFailure, requireCentred } from "./findings.js";
import { LikelihoodGradient } from "./gradient.js";
import type { Problem } from "./problem.js";
import { logPriorOf, quantityOf, targetOf, type Quantity } from "./quantities.js";
import { ObservedModel, type Rejection } from "./state-space.js";
import type { SteadySlope } from "./steady-slope.js";

/** What `anchorAt` settles. With the same problem and footing, two likelihoods give the same bits. */
export interface Footing {
  readonly anchor: readonly number[];
  /** Those that have no value are 0. */
  readonly parameters: readonly number[];
  readonly method?: SteadySlope["method"];
}

/** The log likelihood and the log posterior of a problem, with their workspace. */
export class Likelihood {
  readonly quantities: readonly Quantity[];
  readonly observedModel: ObservedModel;
  readonly filter: KalmanFilter;
  private readonly slopes: LikelihoodGradient | undefined;
  /** Why the last values had no density. */
  rejection: Rejection | undefined;
  private hasMendedGradient = false;

  constructor(
    readonly model: Model,
    readonly problem: Problem,
  ) {
    const { estimated, observed, options } = problem;
    this.quantities = estimated.map((entry) =>
      quantityOf(targetOf(model, observed, entry.name), entry, options.priorTrunc),
    );
    this.observedModel = new ObservedModel(model, problem, this.quantities);
    this.filter = new KalmanFilter(this.observedModel.shape);
    if (estimated.length > 0) this.slopes = new LikelihoodGradient(this.observedModel, this.filter, this.quantities);
  }

  get hasPriors(): boolean {
    return this.quantities.some(({ prior }) => prior);
  }

  /** Whether any part of a gradient has come from finite differences. */
  get hasUsedDifferences(): boolean {
    return this.hasMendedGradient || this.slopes?.steady.method === "differences";
  }

  get names(): string[] {
    return this.quantities.map(({ name }) => name);
  }

  named(x: ArrayLike<number>): Values {
    return byName(this.names, (k) => x[k]);
  }

  logLikelihood(x: ArrayLike<number>): number {
    this.rejection = this.observedModel.solve(x);
    return this.rejection ? -Infinity : this.finite(this.filter.logLikelihood(this.observedModel.input));
  }

  logDensity(x: ArrayLike<number>): number {
    const logPrior = logPriorOf(this.quantities, x);
    this.rejection = "prior";
    return logPrior === -Infinity ? logPrior : logPrior + this.logLikelihood(x);
  }

  /** Fills `out`, with zeros where there is no density, and returns the log density. */
  gradient(x: ArrayLike<number>, out: Float64Array): number {
    const logPrior = logPriorOf(this.quantities, x);
    this.rejection = "prior";
    if (logPrior === -Infinity) return (out.fill(0), logPrior);
    const logLikelihood = this.likelihoodGradient(x, out);
    if (logLikelihood > -Infinity)
      for (let k = 0; k < out.length; k++) out[k] += this.quantities[k].prior?.slope(x[k]) ?? 0;
    return logPrior + logLikelihood;
  }

  likelihoodGradient(x: ArrayLike<number>, out: Float64Array): number {
    out.fill(0);
    if ((this.rejection = this.observedModel.solve(x))) return -Infinity;
    const logLikelihood = this.finite(this.slopes!.addTo(x, out));
    if (logLikelihood === -Infinity || maxAbs(out) < Infinity) return logLikelihood;
    // A formula can fail where the likelihood is smooth, as that of x^a in a does at x = 0.
    mendByDifferences((near) => this.logLikelihood(near), x, logLikelihood, out);
    [this.rejection, this.hasMendedGradient] = [undefined, true];
    return logLikelihood;
  }

  /** Later searches for a steady state start from the one at x, which must have a density. */
  moveAnchor(x: ArrayLike<number>): void {
    const { observedModel } = this;
    if (!observedModel.solve(x)) observedModel.steady.keep(observedModel.point);
  }

  footing(): Footing {
    const { anchor, anchorParameters } = this.observedModel.steady;
    return {
      anchor: [...anchor],
      parameters: Array.from(anchorParameters, (value) => value || 0),
      method: this.slopes?.steady.method,
    };
  }

  adopt({ anchor, parameters, method }: Footing): void {
    this.observedModel.steady.anchor.set(anchor);
    this.observedModel.steady.anchorParameters.set(parameters);
    if (this.slopes && method) this.slopes.steady.method = method;
  }

  /** What the filter gave, or −Infinity in place of its failure. */
  private finite(logLikelihood: number): number {
    if (Number.isFinite(logLikelihood)) return logLikelihood;
    this.rejection = "singular-data";
    return -Infinity;
  }

  /** The log likelihood, or an error that says why there is none. Later searches for a steady state start from here. */
  anchorAt(x: ArrayLike<number>, warn: Warn): number {
    const { observedModel, filter } = this;
    observedModel.solveOrThrow(x, warn);
    requireCentred(observedModel);
    const logLikelihood = filter.logLikelihood(observedModel.input);
    if (!Number.isFinite(logLikelihood)) throw filterFailure(observedModel, filter.failure());
    this.slopes?.chooseMethod(x);
    return logLikelihood;
  }
}
