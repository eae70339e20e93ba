import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { KalmanFilter } from "../filter/kalman.js";
import { filterFailure, requireCentred } from "./findings.js";
import type { Problem } from "./problem.js";
import { logPriorOf, quantityOf, targetOf, type Quantity } from "./quantities.js";
import { ObservedModel, type Rejection } from "./state-space.js";

/** The log likelihood and the log posterior of a problem, with their workspace. */
export class Likelihood {
  readonly quantities: readonly Quantity[];
  readonly observedModel: ObservedModel;
  readonly filter: KalmanFilter;
  /** Why the last values had no density. */
  rejection: Rejection | undefined;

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
  }

  get hasPriors(): boolean {
    return this.quantities.some(({ prior }) => prior);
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

  /** What the filter gave, or −Infinity in place of its failure. */
  finite(logLikelihood: number): number {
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
    return logLikelihood;
  }
}
