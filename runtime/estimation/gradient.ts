// The gradient of the log likelihood in reverse mode: from the filter through the rule and the steady state.

import { unknownCount } from "../core/variables.js";
import type { KalmanFilter } from "../filter/kalman.js";
import { Score } from "../filter/score.js";
import { sourcesOf } from "../perturbation/loglinear.js";
import { RuleSlope } from "../perturbation/rule-slope.js";
import type { Target } from "./quantities.js";
import { SparseSlopes } from "./sparse-slopes.js";
import type { ObservedModel } from "./state-space.js";
import { SteadySlope } from "./steady-slope.js";

export class LikelihoodGradient {
  readonly steady: SteadySlope;
  private readonly score: Score;
  private readonly rule: RuleSlope;
  private readonly jacobian: SparseSlopes;
  private readonly trends: SparseSlopes | undefined;
  private readonly byTrends: Float64Array;
  /** In the parameters, and then in the declared variables' steady state. */
  private readonly slopes: Float64Array;
  private readonly sources: readonly number[];

  /** The filter must not have run yet. */
  constructor(
    private readonly solved: ObservedModel,
    filter: KalmanFilter,
    targets: readonly Target[],
  ) {
    const { model } = solved;
    const derivatives = model.estimation!.byParameter!;
    const estimated = targets.flatMap(({ kind, first }) => (kind === "parameter" ? [first] : []));
    this.score = new Score(filter);
    this.rule = new RuleSlope(model);
    this.steady = new SteadySlope(solved, derivatives, estimated);
    this.jacobian = new SparseSlopes(derivatives.jacobian);
    this.trends = derivatives.trends && new SparseSlopes(derivatives.trends);
    this.sources = sourcesOf(model);
    this.byTrends = new Float64Array(solved.trends.length);
    this.slopes = new Float64Array(model.parameters.length + unknownCount(model));
  }

  /** The model must be solved at x. Adds the gradient to `out`, and returns the log likelihood; either may be NaN. */
  addTo(x: ArrayLike<number>, out: Float64Array): number {
    const { solved, score, slopes } = this;
    const logLikelihood = this.#toSteadyState();
    if (Number.isNaN(logLikelihood)) return NaN;
    this.steady.pullBack(x, slopes);
    solved.placement.addSlopes(x, slopes, score.bySigma, score.byErrors, out);
    return logLikelihood;
  }

  /** Along a unit root the steady state may move in any way, and the diffuse likelihood's own slopes do not see that. */
  chooseMethod(x: ArrayLike<number>): void {
    const isDiffuse = this.solved.shape.start === "diffuse" && !Number.isNaN(this.#toSteadyState());
    this.steady.choose(x, isDiffuse ? this.slopes : undefined);
  }

  #toSteadyState(): number {
    const { solved, score, rule, slopes } = this;
    const { point, problem, inLevels } = solved;
    const logLikelihood = score.compute(solved.input);
    if (!Number.isFinite(logLikelihood)) return NaN;
    slopes.fill(0);
    this.#throughMeans();
    if (problem.options.loglinear) this.#throughLogarithms();
    this.trends?.pullBack(point, this.byTrends, slopes);
    // A rule under discretion solves other equations than the model's, so its slopes come from differences.
    if (!solved.model.planner?.discretion && rule.compute(point, inLevels, score.byG))
      this.jacobian.pullBack(point, rule.byJacobian, slopes);
    else slopes.fill(NaN);
    return logLikelihood;
  }

  #throughMeans(): void {
    const { solved, byTrends, slopes } = this;
    const { byMeans } = this.score;
    const { observed, periods } = solved.shape;
    const firstTime = solved.trendTime(0);
    for (let i = 0; i < observed.length; i++) {
      let [level, trend] = [0, 0];
      for (let t = 0; t < periods; t++) {
        level += byMeans[t * observed.length + i];
        trend += byMeans[t * observed.length + i] * (firstTime + t);
      }
      [slopes[solved.point.p.length + observed[i]], byTrends[i]] = [level, trend];
    }
  }

  /** The filter saw log ȳ, and gᵢⱼ·ȳⱼ/ȳᵢ. */
  #throughLogarithms(): void {
    const { slopes, sources } = this;
    const { model, point, rule } = this.solved;
    const { rows, cols, data: byG } = this.score.byG;
    const { isLogged } = this.solved;
    const at = point.p.length;
    for (let i = 0; i < rows; i++) {
      for (let j = 0, k = i * cols; j < cols; j++, k++) {
        const share = byG[k] * rule.g.data[k];
        const state = rule.states[j];
        if (isLogged[i]) {
          slopes[at + sources[i]] -= share;
          byG[k] /= point.y[i];
        }
        if (j >= rule.states.length || !isLogged[state]) continue;
        slopes[at + sources[state]] += share;
        byG[k] *= point.y[state];
      }
    }
    for (let i = 0; i < model.variables.length; i++) slopes[at + i] /= point.y[i];
  }
}
