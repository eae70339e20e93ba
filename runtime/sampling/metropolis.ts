import { dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import type { FreeSpace } from "../optimize/free-space.js";
import type { Objective } from "../optimize/objective.js";
import { MARGIN, freeRoot } from "./free-start.js";
import { FIELD, type Plan, type Target } from "./plan.js";
import type { Randomness } from "./randomness.js";
import type { Sampler } from "./sampler.js";
import { Shape } from "./shape.js";

/** With the best steps in d dimensions, a draw is worth about this over d independent ones. */
const BEST_EFFICIENCY = 0.3;
/** The corrections of the size fall with this power of their number: slowly enough to recover from a poor start. */
const DECAY = 0.6;

/** Random-walk Metropolis with normal steps. */
export class Metropolis implements Sampler {
  private readonly density: Objective;
  private readonly shape: Shape;
  private readonly draw: Float64Array;
  private readonly proposal: Float64Array;
  private size = 1;
  private corrections = 0;

  constructor(
    private readonly target: Target,
    private readonly plan: Plan,
    private readonly space?: FreeSpace,
  ) {
    const n = plan.centre.length;
    this.density = space?.carry(target, true) ?? target;
    this.shape = new Shape(
      space ? freeRoot(plan, space) : dense(n, n, Float64Array.from(plan.root)),
      plan.tuning,
      BEST_EFFICIENCY / n,
    );
    [this.draw, this.proposal] = [new Float64Array(n), new Float64Array(n)];
  }

  begin(x: Float64Array, record: Float64Array): void {
    const position = this.space?.enter(x, MARGIN) ?? x;
    record.set(position, FIELD.position);
    record[FIELD.logDensity] = this.density.value(position);
  }

  advance(record: Float64Array, random: Randomness): void {
    const { draw, proposal, target, size } = this;
    random.fill(draw);
    applyTo(proposal, this.shape.root, draw);
    for (let k = 0; k < draw.length; k++)
      proposal[k] = record[FIELD.position + k] + size * this.plan.jumps[k] * proposal[k];
    const logDensity = this.density.value(proposal);
    const rise = logDensity - record[FIELD.logDensity];
    record[FIELD.acceptance] = Math.min(1, Math.exp(rise));
    record[FIELD.trouble] = logDensity === -Infinity ? target.cause() : 0;
    record[FIELD.evaluations] = 1;
    if (!(random.logUniform() < rise)) return;
    record[FIELD.logDensity] = logDensity;
    record.set(proposal, FIELD.position);
  }

  learn(draw: number, record: Float64Array): void {
    this.size *= Math.exp((record[FIELD.acceptance] - this.plan.acceptance) / (++this.corrections + 1) ** DECAY);
    if (this.plan.learnsShape && this.shape.learn(draw, record.subarray(FIELD.position))) this.corrections = 0;
  }
}
