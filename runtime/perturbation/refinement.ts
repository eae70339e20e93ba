import { solveByDoubling } from "../linalg/doubling.js";
import { dense, type Dense } from "../linalg/matrix.js";
import type { Coefficients } from "./coefficients.js";
import type { Indices } from "./indices.js";

/** A change of g⁺_y below this share of its column's largest coefficient needs no refinement. */
const ACCURATE = 1e-11;
const MOST_STEPS = 2;
/** The series for a step ends when its terms have shrunk by this factor. */
const SUMMED = 1e-10;

/**
 * Newton's method on g⁺_y. QZ errs by the same amount in every coefficient, which can be much of one that is small in
 * equilibrated units and large in the author's. Newton's step is made of products, whose errors follow the units.
 *
 * If X gives the rule g, the step Δ solves Δ = (g⁺_y − X) + M·Δ·g⁻_y, where M is the forward rows of −A⁻¹·f₊.
 * The roots of M are the reciprocals of the explosive ones, so the series converges, and doubling sums it.
 */
export class Refinement {
  private readonly step: Dense;
  readonly #leads: Dense;
  private readonly m: Dense;
  private readonly transition: Dense;

  constructor(
    private readonly indices: Indices,
    private readonly coefficients: Coefficients,
  ) {
    const [jumps, states] = [indices.forward.length, indices.backward.length];
    this.step = dense(jumps, states);
    this.#leads = dense(indices.size, jumps);
    this.m = dense(jumps, jumps);
    this.transition = dense(states, states);
  }

  /** Improves `forwardRule`, and the coefficients solved from it, if they disagree. False if that breaks down. */
  apply(jacobian: Float64Array, forwardRule: Dense, units: Float64Array): boolean {
    const { step, m, transition } = this;
    for (let steps = 0; steps < MOST_STEPS && this.#disagrees(forwardRule, units); steps++) {
      this.#linearize(jacobian);
      if (!solveByDoubling(step, m, transition, SUMMED)) return false;
      for (let k = 0; k < step.data.length; k++) forwardRule.data[k] += step.data[k];
      if (!this.coefficients.solve(jacobian, forwardRule)) return false;
    }
    return true;
  }

  /** Sets `step` to g⁺_y − X, and judges it in equilibrated units and in the author's. */
  #disagrees(forwardRule: Dense, units: Float64Array): boolean {
    const { forward } = this.indices;
    const { rows, cols: width, data: g } = this.coefficients.g;
    const { cols: states, data: step } = this.step;
    let disagrees = false;
    for (let j = 0; j < states; j++) {
      let largest = 0;
      let largestAsWritten = 0;
      for (let i = 0; i < rows; i++) {
        largest = Math.max(largest, Math.abs(g[i * width + j]));
        largestAsWritten = Math.max(largestAsWritten, Math.abs(g[i * width + j]) * units[i]);
      }
      for (let i = 0; i < forward.length; i++) {
        step[i * states + j] = g[forward[i] * width + j] - forwardRule.data[i * states + j];
        const allowed =
          ACCURATE * Math.min(largest, units[forward[i]] > 0 ? largestAsWritten / units[forward[i]] : largest);
        // A state with no effect at all has an exact column of zeros, whatever X holds.
        disagrees ||= largest > 0 && Math.abs(step[i * states + j]) > allowed;
      }
    }
    return disagrees;
  }

  /** Fills M and g⁻_y. */
  #linearize(jacobian: Float64Array): void {
    const { backward } = this.indices;
    const { cols: width, data: g } = this.coefficients.g;
    this.coefficients.respondToLeads(jacobian, this.#leads, this.m);
    for (let i = 0; i < backward.length; i++) {
      for (let j = 0; j < backward.length; j++)
        this.transition.data[i * backward.length + j] = g[backward[i] * width + j];
    }
  }
}
