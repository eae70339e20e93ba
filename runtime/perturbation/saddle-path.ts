import type { Determinacy } from "../core/results.js";
import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { Qz } from "../linalg/qz.js";
import { Coefficients } from "./coefficients.js";
import type { Indices } from "./indices.js";
import { ReducedModel } from "./reduced-model.js";
import { Refinement } from "./refinement.js";
import { readRoots } from "./roots.js";

/** Z is orthogonal, so ‖Z₂₂⁻¹‖² = 1 + ‖g⁺_y‖²: an equilibrated coefficient above this means that Z₂₂ is singular. */
const LARGEST_COEFFICIENT = 1e10;

/** A verdict, or the step at which the method broke down. */
export type Outcome = Determinacy["verdict"] | "singular" | "qz" | "reordering" | "refinement";

/** Writes g⁺_y into x. False where it cannot show that the model is determinate. */
export type Doubling = (
  indices: Indices,
  coefficients: Coefficients,
  jacobian: Float64Array,
  x: Dense,
  criterium: number,
) => boolean;

/** Section 4 of the first-order paper, for a whole model or for one stage of it, with its workspace. */
export class SaddlePath {
  /** Holds the rule, after the outcome "determinate". */
  readonly coefficients: Coefficients;
  /** As `listRoots` reads them, and how many are explosive. They hold after any verdict. */
  readonly roots: Float64Array;
  explosiveRoots = 0;
  private readonly pencil: ReducedModel;
  private readonly qz: Qz;
  private readonly z22: Dense;
  readonly #z22Factors: Lu;
  /** g⁺_y. */
  private readonly forwardRule: Dense;
  readonly #refinement: Refinement;

  constructor(
    private readonly indices: Indices,
    private readonly doubling?: Doubling,
  ) {
    const { backward, forward } = indices;
    this.pencil = new ReducedModel(indices);
    this.qz = new Qz(this.pencil.size, {});
    this.roots = new Float64Array(2 * this.pencil.size);
    this.z22 = dense(forward.length, forward.length);
    this.#z22Factors = new Lu(forward.length);
    this.forwardRule = dense(forward.length, backward.length);
    this.coefficients = new Coefficients(indices);
    this.#refinement = new Refinement(indices, this.coefficients);
  }

  /** The Jacobian is equilibrated, in these `units`. A root is stable below `criterium`. */
  solve(jacobian: Float64Array, units: Float64Array, criterium: number): Outcome {
    const { pencil, qz, forwardRule } = this;
    if (!pencil.build(jacobian)) return "singular";
    if (!qz.decompose(pencil.e, pencil.d)) return "qz";
    if (!readRoots(qz, this.roots)) return "singular";
    const stable = qz.reorder(criterium);
    if (stable < 0) return "reordering";
    this.explosiveRoots = pencil.size - stable;
    const surplus = this.explosiveRoots - this.indices.forward.length;
    if (surplus !== 0) return surplus < 0 ? "indeterminate" : "unstable";
    if (!this.#solveForwardRule() || !this.coefficients.solve(jacobian, forwardRule)) return "rank-failure";
    return this.#refinement.apply(jacobian, forwardRule, units) ? "determinate" : "refinement";
  }

  /** Finds the rule, and not the roots, if these are clear of the criterium. False leaves the verdict open. */
  solveWithoutRoots(jacobian: Float64Array, units: Float64Array, criterium: number): boolean {
    const { forwardRule, coefficients } = this;
    return (
      this.doubling?.(this.indices, coefficients, jacobian, forwardRule, criterium) === true &&
      coefficients.solve(jacobian, forwardRule) &&
      this.#refinement.apply(jacobian, forwardRule, units)
    );
  }

  /** g⁺_y = −Z₂₂⁻¹·Z₂₁. False if the rank condition fails. */
  #solveForwardRule(): boolean {
    const { forwardRule, z22 } = this;
    const { rows: jumps, cols: states } = forwardRule;
    const z = this.qz.z.data;
    for (let i = 0; i < jumps; i++) {
      const row = (states + i) * (states + jumps);
      for (let j = 0; j < states; j++) forwardRule.data[i * states + j] = -z[row + j];
      for (let j = 0; j < jumps; j++) z22.data[i * jumps + j] = z[row + states + j];
    }
    if (!this.#z22Factors.factor(z22)) return false;
    this.#z22Factors.solve(forwardRule);
    return maxAbs(forwardRule.data) < LARGEST_COEFFICIENT;
  }
}
