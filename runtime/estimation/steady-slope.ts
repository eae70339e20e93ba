// Takes slopes in the steady state, and in the parameters that it sets, back to the estimated parameters.
// A vector of slopes has the columns of `ParameterDerivatives`: the parameters, and then the declared variables.

import type { ParameterDerivatives } from "../core/observation.js";
import type { Point } from "../core/point.js";
import { unknownCount } from "../core/variables.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { centralDifference } from "../optimize/differences.js";
import { LeastSquares } from "../steady/least-squares.js";
import { SparseSlopes } from "./sparse-slopes.js";
import type { ObservedModel } from "./state-space.js";

/** A static Jacobian this near to singular has a unit root. */
const SINGULAR = 1e-13;
/** The share by which an exact slope and a finite difference may differ. */
const AGREEMENT = 1e-4;

type Method = "closed form" | "implicit" | "differences";

export class SteadySlope {
  method: Method;
  private readonly closedForm: SparseSlopes | undefined;
  private readonly static: SparseSlopes;
  private readonly trial: Point;
  private readonly before: Float64Array;
  private readonly byResults: Float64Array;
  private readonly entries: Float64Array;
  private readonly transposed: Dense;
  private readonly multipliers: Float64Array;
  private readonly lu: Lu;
  private leastSquares: LeastSquares | undefined;

  /** `estimated` are indices of parameters. */
  constructor(
    private readonly solved: ObservedModel,
    derivatives: ParameterDerivatives,
    private readonly estimated: readonly number[],
  ) {
    const { model, point } = solved;
    const n = unknownCount(model);
    this.closedForm = derivatives.closedForm && new SparseSlopes(derivatives.closedForm);
    this.static = new SparseSlopes(derivatives.static);
    this.trial = { y: point.y.slice(), x: point.x, p: point.p.slice() };
    this.before = point.p.slice();
    this.byResults = new Float64Array(point.p.length + n);
    this.entries = new Float64Array(model.static.sparsity.flat().length);
    [this.transposed, this.multipliers, this.lu] = [dense(n, n), new Float64Array(n), new Lu(n)];
    this.method = this.#exactMethods()[0] ?? "differences";
  }

  /**
   * Keeps an exact method only if it agrees with finite differences where the model is now solved. Code that bisects has
   * slopes of 0, and a steady state that is not unique need not move as the equations alone suggest.
   * The trial is on arbitrary slopes, unless the likelihood's own are given.
   */
  choose(x: ArrayLike<number>, given?: Float64Array): void {
    const slopesBy = (method: Method): Float64Array => {
      const { y, p } = this.solved.point;
      const slopes =
        given?.slice() ??
        this.byResults.map((_, k) => Math.sin((k + 1) ** 2) / (1 + Math.abs(p[k] ?? y[k - p.length]) || 1));
      this.method = method;
      this.pullBack(x, slopes);
      return Float64Array.from(this.estimated, (index) => slopes[index] * (Math.abs(p[index]) || 1));
    };
    const measured = slopesBy("differences");
    const allowed = AGREEMENT * Math.max(1e-2, ...measured.filter(Number.isFinite).map(Math.abs));
    const agrees = (method: Method): boolean =>
      slopesBy(method).every((slope, k) => Number.isNaN(measured[k]) || Math.abs(slope - measured[k]) <= allowed);
    this.method = this.#exactMethods().find(agrees) ?? "differences";
  }

  /** The model must be solved at x. Afterwards only the estimated parameters' slopes have a meaning. */
  pullBack(x: ArrayLike<number>, slopes: Float64Array): void {
    const { solved, byResults, before, trial } = this;
    if (this.method === "implicit") return this.#implicitly(slopes);
    const { closedForm } = solved.model.static;
    byResults.fill(0, 0, before.length).set(slopes.subarray(before.length), before.length);
    for (const index of closedForm?.parameters ?? []) [byResults[index], slopes[index]] = [slopes[index], 0];
    solved.placement.writeParameters(x, before);
    if (this.method === "differences") return this.#byDifferences(slopes);
    trial.y.set(solved.steady.anchor);
    trial.p.set(before);
    this.closedForm!.pullBack(trial, byResults, slopes);
  }

  #exactMethods(): Method[] {
    const setsParameters = (this.solved.model.static.closedForm?.parameters.length ?? 0) > 0;
    return [...(this.closedForm ? (["closed form"] as const) : []), ...(setsParameters ? [] : (["implicit"] as const))];
  }

  /** F(y, p) = 0 gives p̄ += F_pᵀ·λ, where F_yᵀ·λ = −ȳ. */
  #implicitly(slopes: Float64Array): void {
    const { entries, transposed, multipliers, lu } = this;
    const { model, point } = this.solved;
    const n = multipliers.length;
    for (let i = 0; i < n; i++) multipliers[i] = -slopes[point.p.length + i];
    if (maxAbs(multipliers) === 0) return;
    for (const section of model.static.sections) section.jacobian(point.y, point.x, point.p, entries);
    const { sparsity } = model.static;
    for (let row = 0, k = 0; row < n; row++)
      for (const column of sparsity[row]) transposed.data[column * n + row] = entries[k++];
    if (lu.factor(transposed) && lu.isConditioned(SINGULAR)) lu.solveVector(multipliers);
    else {
      (this.leastSquares ??= new LeastSquares(n)).factor(transposed.data, new Float64Array(n).fill(1));
      this.leastSquares.solveVector(multipliers);
    }
    this.static.pullBack(point, multipliers, slopes);
  }

  #byDifferences(slopes: Float64Array): void {
    const { trial, before, byResults, solved } = this;
    const weighed = ({ y, p }: Point): number =>
      byResults.reduce((sum, weight, k) => (weight === 0 ? sum : sum + weight * (p[k] ?? y[k - p.length])), 0);
    const here = weighed(solved.point);
    for (const index of this.estimated) {
      const moved = (value: number): number => {
        trial.p.set(before);
        trial.p[index] = value;
        return solved.steady.attempt(trial) ? weighed(trial) : NaN;
      };
      slopes[index] += centralDifference(moved, before[index], here);
    }
  }
}
