import { responsesOf, type LinearRule } from "../../analysis/linear-rule.js";
import { SaddlepathError } from "../../core/errors.js";
import type { HigherDerivatives, Model } from "../../core/model.js";
import type { Point } from "../../core/point.js";
import type { Progress } from "../../core/progress.js";
import { unknownCount } from "../../core/variables.js";
import { maxAbs, type Dense } from "../../linalg/matrix.js";
import type { Approximation } from "../approximation.js";
import type { RuleCheck } from "../check.js";
import { equationLabel } from "../failures.js";
import { requireHigherTerms } from "./check.js";
import { Composition } from "./composition.js";
import { curvedEquations, type CurvedEquation } from "./curvature.js";
import { PolynomialApproximation } from "./polynomial.js";
import { Recursion } from "./recursion.js";
import { findRiskyPoint } from "./risky-point.js";
import { addRiskForcing, addSecondForcing } from "./second-order.js";
import { readSkewness } from "./skewness.js";
import type { HigherTerms } from "./terms.js";
import { ThirdForcing } from "./third-order.js";
import { addRiskSlopeForcing, addSkewnessForcing } from "./third-risk.js";

export interface HigherSettings {
  readonly sigma: Dense;
  /** E[u ⊗ u ⊗ u], if the shocks are skewed. */
  readonly thirdMoments?: Float64Array;
  /** The point is that of `riskyPoint`, where the rule has no constant correction. */
  readonly isCentered?: boolean;
  readonly progress?: Progress;
  /** It has just passed the first-order rule. */
  readonly check: RuleCheck;
}

function unsolvable(order: number): SaddlepathError {
  return new SaddlepathError(
    "singular-model",
    `The terms of order ${order} are not determined: a product of stable roots equals an explosive one.`,
    {
      hint: "This needs a root on the unit circle or beyond it; look at qz_criterium.",
    },
  );
}

/** Orders 2 and 3, from the first-order rule, with the workspace. */
export class HigherSolver {
  private readonly derivatives: readonly HigherDerivatives[];
  private readonly equations: readonly CurvedEquation[];
  private readonly z: Composition;
  private readonly recursion: Recursion;
  private readonly thirdForcing: ThirdForcing | undefined;
  private readonly point: Float64Array;
  private readonly jacobian: Float64Array;
  /** The model's second derivatives, then its third. */
  private readonly values: readonly Float64Array[];

  constructor(
    private readonly model: Model,
    private readonly order: number,
  ) {
    const countOf = (rows: readonly (readonly unknown[])[]): number =>
      rows.reduce((total, { length }) => total + length, 0);
    this.derivatives = model.higher!.derivatives.slice(0, order - 1);
    this.equations = curvedEquations(this.derivatives);
    this.z = new Composition(model, order);
    this.recursion = new Recursion(
      model,
      this.equations.map(({ row }) => row),
      order,
    );
    this.thirdForcing = order > 2 ? new ThirdForcing(this.z, this.equations) : undefined;
    this.point = new Float64Array(3 * model.equations.length + model.shocks.length);
    this.jacobian = new Float64Array(countOf(model.dynamic.sparsity));
    this.values = this.derivatives.map(({ sparsity }) => new Float64Array(countOf(sparsity)));
  }

  /** Here, so that an app at first order does not carry it. */
  readSkewness(rows: readonly ArrayLike<number>[]): Float64Array {
    return readSkewness(rows, this.model.shocks.length);
  }

  solve(
    at: Point,
    rule: LinearRule,
    { sigma, thirdMoments, isCentered, progress, check }: HigherSettings,
  ): Approximation {
    const { z, recursion, equations, values: derivatives } = this;
    progress?.("Solving at order 2");
    const second = this.solveSecond(at, rule, sigma);
    addRiskForcing(recursion.begin(0), z, equations, derivatives[0], second, sigma);
    const secondRisk = this.solved(0, 2).data;
    let terms: HigherTerms = { second, secondRisk: isCentered ? secondRisk.fill(0) : secondRisk };
    if (this.thirdForcing) {
      this.thirdForcing.add(recursion.begin(3), derivatives, second, progress);
      const known = { z, equations, derivatives, second, secondRisk, third: this.solved(3, 3) };
      addRiskSlopeForcing(recursion.begin(1), known, sigma);
      terms = { ...terms, third: known.third, riskSlope: this.solved(1, 3) };
      if (thirdMoments) {
        addSkewnessForcing(recursion.begin(0), known, thirdMoments);
        terms = { ...terms, thirdRisk: this.solved(0, 3).data };
      }
    }
    requireHigherTerms(check, { equations, values: derivatives }, rule, terms, isCentered ? undefined : sigma);
    return new PolynomialApproximation(rule, terms, unknownCount(this.model));
  }

  /** `dr_algo=1`: the point where F + ½R = 0, for F the static residual and R = [f₊·g⁺_uu + f₊₊(g⁺_u, g⁺_u)]·Σ. */
  riskyPoint(steady: Point, sigma: Dense, ruleAt: (at: Point) => LinearRule): Point {
    const { model, z, equations, point, jacobian } = this;
    if (this.order > 2) throw new SaddlepathError("unsupported", "dr_algo=1 is defined at order 2 only.");
    return findRiskyPoint(steady, ruleAt(steady).units, (at) => {
      const second = this.solveSecond(at, ruleAt(at), sigma);
      const { d, w } = this.recursion.begin(0);
      addRiskForcing({ d, w }, z, equations, this.values[0], second, sigma);
      const gap = new Float64Array(z.n);
      model.dynamic.residual(point, at.p, point.subarray(2 * z.n), gap);
      equations.forEach(({ row }, i) => (gap[row] += d.data[i] / 2));
      let entry = 0;
      model.dynamic.sparsity.forEach((columns, row) => {
        for (const column of columns) gap[row] += (jacobian[entry++] * (w.data[z.leadOf(column)] ?? 0)) / 2;
      });
      return gap;
    });
  }

  private solveSecond(at: Point, rule: LinearRule, sigma: Dense): Dense {
    const { z, recursion } = this;
    this.differentiate(at);
    const [gy, gu] = responsesOf(rule, [...rule.steadyState.keys()]);
    z.setFirstOrder(gy, gu, sigma);
    if (!recursion.prepare(this.jacobian, gy, z.hTransposed, rule.units)) throw unsolvable(2);
    const { d, w } = recursion.begin(2);
    addSecondForcing(d, z, this.equations, this.values[0]);
    const second = this.solved(2, 2);
    if (this.order > 2) z.setSecondOrder(second, w);
    return second;
  }

  private solved(orderInStates: number, order: number): Dense {
    const x = this.recursion.solve(orderInStates);
    if (!(maxAbs(x.data) < Infinity)) throw unsolvable(order);
    return x;
  }

  private differentiate({ y, x, p }: Point): void {
    const { model, point } = this;
    for (let date = 0; date < 3; date++) point.set(y, date * y.length);
    point.set(x, 3 * y.length);
    const steady = point.subarray(2 * y.length);
    model.dynamic.jacobian(point, p, steady, this.jacobian);
    this.derivatives.forEach(({ evaluate }, k) => {
      const values = this.values[k];
      evaluate(point, p, steady, values);
      if (maxAbs(values) < Infinity) return;
      const entry = values.findIndex((value) => !Number.isFinite(value));
      const { row } = this.equations.findLast(({ starts }) => starts[k] <= entry)!;
      const message = `A derivative of order ${k + 2} of equation ${equationLabel(model, row)} is ${values[entry]} at the steady state.`;
      throw new SaddlepathError("not-differentiable", message, {
        at: model.equations[row],
        hint: "Look for a fractional power of something that is zero there.",
      });
    });
  }
}
