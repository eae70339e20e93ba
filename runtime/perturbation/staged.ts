import type { Stage } from "../core/model.js";
import { clear, maxAbs, type Dense } from "../linalg/matrix.js";
import { smallVector } from "../linalg/slab.js";
import type { Indices } from "./indices.js";
import { SharedRule } from "./shared-rule.js";
import { outsideColumns } from "./stage-indices.js";
import { StageSolver, type AnyStage } from "./stage.js";
import { triangularStage } from "./triangular-stage.js";

/** With larger equilibrated coefficients, or a stable root nearer to an explosive one, the whole model decides. */
const LARGEST_COEFFICIENT = 1e4;
const SMALLEST_GAP = 2e-4;

/**
 * Solves a model stage by stage, so that QZ sees only the parts whose variables look ahead together. The exogenous
 * block comes first, and never meets it. The model's roots are those of its stages.
 */
export class StagedSolver {
  readonly stages: readonly AnyStage[];
  private readonly shared: SharedRule;
  /** How many stages the last solve got through. */
  solved = 0;

  constructor(
    private readonly indices: Indices,
    stages: readonly Stage[],
  ) {
    const { backward, forward } = indices;
    const shared = (this.shared = new SharedRule(indices));
    const outside = outsideColumns(indices, stages);
    const widest = outside.reduce((most, { length }) => Math.max(most, length), 0);
    const states = forward.length > 0 ? Math.min(widest, backward.length) : 0;
    const scratch = { process: new Float64Array(states * widest), transition: new Float64Array(states * states) };
    this.stages = stages.map((stage, k) =>
      stage.isTriangular ? triangularStage(shared, stage) : new StageSolver(shared, stage, outside[k], scratch),
    );
  }

  /** [g_y g_u] in equilibrated units, if every stage is plainly determinate. Otherwise only the whole model can tell. */
  solve(jacobian: Float64Array, units: Float64Array, criterium: number, needsRoots: boolean): Dense | undefined {
    const { shared } = this;
    // Rows of later stages are still those of the last solve; they meet only zeros, but must be finite.
    clear(shared.next.data);
    for (this.solved = 0; this.solved < this.stages.length; this.solved++)
      if (!this.stages[this.solved].solve(jacobian, units, criterium, needsRoots)) return undefined;
    return maxAbs(shared.g.data) < LARGEST_COEFFICIENT && this.#gap(criterium) > SMALLEST_GAP ? shared.g : undefined;
  }

  /** From the largest stable modulus to the smallest explosive one. */
  #gap(criterium: number): number {
    let [stable, explosive] = [0, Infinity];
    for (const { roots, hasRoots } of this.stages) {
      for (let i = 0; hasRoots && i < roots.length; i += 2) {
        const modulus = Math.sqrt(roots[i] ** 2 + roots[i + 1] ** 2);
        if (modulus < criterium) stable = Math.max(stable, modulus);
        else if (modulus < explosive) explosive = modulus;
      }
    }
    return explosive - stable;
  }

  /** A lag that only later stages read adds a root at 0, and such a lead an infinite one. Nothing if a stage did without. */
  roots(): Float64Array | undefined {
    if (!this.stages.every(({ hasRoots }) => hasRoots)) return undefined;
    const { backward, forward } = this.indices;
    const roots = smallVector(2 * (backward.length + forward.length));
    let [at, infinite] = [0, forward.length];
    for (const stage of this.stages) {
      for (let i = 0; i < stage.roots.length; i++) roots[at++] = stage.roots[i];
      infinite -= stage.ownLeads;
    }
    for (; infinite > 0; infinite--, at += 2) roots[at] = Infinity;
    return roots;
  }
}
