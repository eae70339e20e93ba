import type { LinearRule } from "../analysis/linear-rule.js";
import type { SaddlepathError } from "../errors.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { Qz } from "../linalg/qz.js";
import type { Model } from "../model.js";
import type { Point } from "../program/state.js";
import type { Determinacy } from "../results.js";
import { Coefficients } from "./coefficients.js";
import { findDependence, findLoadings, isSingular } from "./dependence.js";
import { Equilibration } from "./equilibration.js";
import { blanchardKahn, inaccurate, notDifferentiable, singularModel } from "./failures.js";
import { indicesOf, type Indices } from "./indices.js";
import { Pencil } from "./pencil.js";
import { listRoots, readRoots } from "./roots.js";
import { Refinement } from "./refinement.js";

// Thresholds, all in equilibrated units.
/** Z is orthogonal, so ‖Z₂₂⁻¹‖² = 1 + ‖g⁺_y‖²: a coefficient above this means that Z₂₂ is singular. */
const LARGEST_COEFFICIENT = 1e10;
/** A reciprocal condition number that calls for a closer look. */
const SUSPECT = 1e-10;
const LARGEST_RESIDUAL = 1e-8;

/** What a solve found. It shares nothing with the solver. */
export interface FirstOrder {
  readonly determinacy: Determinacy;
  /** As `listRoots` reads them. */
  readonly roots: Float64Array;
  /** Present if the verdict is "determinate". */
  readonly rule?: LinearRule;
}

/** The method of the first-order paper, with its workspace. */
export class FirstOrderSolver {
  private readonly indices: Indices;
  private readonly z: Float64Array;
  private readonly steady: Float64Array;
  /** Equilibrated, once `linearize` has run. */
  private readonly jacobian: Float64Array;
  private readonly equilibration: Equilibration;
  private readonly pencil: Pencil;
  private readonly qz: Qz;
  private readonly z22: Dense;
  private readonly z22Factors: Lu;
  /** g⁺_y. */
  private readonly forwardRule: Dense;
  private readonly coefficients: Coefficients;
  private readonly refinement: Refinement;

  constructor(private readonly model: Model) {
    const indices = (this.indices = indicesOf(model));
    const { size, shockCount, backward, forward } = indices;
    this.z = new Float64Array(3 * size + shockCount);
    this.steady = this.z.subarray(2 * size);
    this.jacobian = new Float64Array(indices.part.length);
    this.equilibration = new Equilibration(indices);
    this.pencil = new Pencil(indices);
    this.qz = new Qz(this.pencil.size, {});
    this.z22 = dense(forward.length, forward.length);
    this.z22Factors = new Lu(forward.length);
    this.forwardRule = dense(forward.length, backward.length);
    this.coefficients = new Coefficients(indices);
    this.refinement = new Refinement(indices, this.coefficients);
  }

  /**
   * Solves around a steady state; a root is stable below `criterium`. A failed Blanchard–Kahn condition is a verdict.
   * A model that is singular or not differentiable there is an error, and so is a rule that fails its equations.
   */
  solve(point: Point, criterium: number): FirstOrder {
    const { pencil, qz, indices } = this;
    this.linearize(point);
    if (!pencil.build(this.jacobian)) this.failAsSingular();
    if (!qz.decompose(pencil.e, pencil.d)) this.failAsInaccurate("the QZ iteration did not converge");
    const roots = new Float64Array(2 * pencil.size);
    if (!readRoots(qz, roots)) this.failAsSingular();
    const stable = qz.reorder(criterium);
    if (stable < 0) this.failAsInaccurate("its stable and explosive roots are too close to be told apart");

    const explosiveRoots = pencil.size - stable;
    const forwardVariables = indices.forward.length;
    const verdict = this.verdict(explosiveRoots - forwardVariables);
    const determinacy = { verdict, explosiveRoots, forwardVariables };
    if (verdict === "determinate") return { determinacy, roots, rule: this.verifiedRule(point, criterium) };
    this.requireRegular();
    return { determinacy, roots };
  }

  /** What went wrong in the last solve, whose verdict was not "determinate". */
  failure({ determinacy, roots }: FirstOrder): SaddlepathError {
    return blanchardKahn(this.model, determinacy, listRoots(roots), (root) =>
      findLoadings(this.indices, this.jacobian, root),
    );
  }

  private linearize({ y, x, p }: Point): void {
    const { z, jacobian, model, indices } = this;
    for (let date = 0; date < 3; date++) z.set(y, date * y.length);
    z.set(x, 3 * y.length);
    model.dynamic.jacobian(z, p, this.steady, jacobian);
    for (let k = 0; k < jacobian.length; k++) {
      if (!Number.isFinite(jacobian[k])) throw notDifferentiable(model, indices, k, jacobian[k], z, p);
    }
    this.equilibration.apply(jacobian);
  }

  private verdict(surplusRoots: number): Determinacy["verdict"] {
    if (surplusRoots !== 0) return surplusRoots < 0 ? "indeterminate" : "unstable";
    const solved = this.solveForwardRule() && this.coefficients.solve(this.jacobian, this.forwardRule);
    return solved ? "determinate" : "rank-failure";
  }

  /** g⁺_y = −Z₂₂⁻¹·Z₂₁. False if the rank condition fails. */
  private solveForwardRule(): boolean {
    const { forwardRule, z22 } = this;
    const { rows: jumps, cols: states } = forwardRule;
    const z = this.qz.z.data;
    for (let i = 0; i < jumps; i++) {
      const row = (states + i) * (states + jumps);
      for (let j = 0; j < states; j++) forwardRule.data[i * states + j] = -z[row + j];
      for (let j = 0; j < jumps; j++) z22.data[i * jumps + j] = z[row + states + j];
    }
    if (!this.z22Factors.factor(z22)) return false;
    this.z22Factors.solve(forwardRule);
    return maxAbs(forwardRule.data) < LARGEST_COEFFICIENT;
  }

  /** Refines the rule, checks it against equation (3), and copies it out in the model's own units. */
  private verifiedRule({ y }: Point, criterium: number): LinearRule {
    const { coefficients } = this;
    // A singular model can pass both Blanchard–Kahn conditions by rounding, but then A is singular too.
    if (coefficients.lu.reciprocalCondition() < SUSPECT) this.requireRegular();
    const { units } = this.equilibration;
    if (!this.refinement.apply(this.jacobian, this.forwardRule, units))
      this.failAsInaccurate("refining the rule failed");
    const residual = coefficients.relativeResidual(this.jacobian);
    if (!(residual <= LARGEST_RESIDUAL)) {
      this.failAsInaccurate(`the rule leaves a relative residual of ${residual.toPrecision(2)}`);
    }

    const { backward: states } = this.indices;
    const { rows, cols, data: scaled } = coefficients.g;
    const g = dense(rows, cols);
    for (let j = 0; j < cols; j++) {
      const perUnit = j < states.length ? 1 / units[states[j]] : 1;
      for (let i = 0; i < rows; i++) g.data[i * cols + j] = scaled[i * cols + j] * units[i] * perUnit + 0;
    }
    return { steadyState: y.slice(), states, g, units: units.slice(), criterium };
  }

  private requireRegular(): void {
    if (isSingular(this.indices, this.jacobian)) this.failAsSingular();
  }

  private failAsSingular(): never {
    throw singularModel(this.model, findDependence(this.indices, this.jacobian));
  }

  private failAsInaccurate(reason: string): never {
    this.requireRegular();
    throw inaccurate(reason);
  }
}
