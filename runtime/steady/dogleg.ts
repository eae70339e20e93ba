import type { Block } from "./block.js";
import type { Linearization, Method } from "./linearization.js";

const MAX_TRIALS = 40;
/** The usual marks for a step's gain over the predicted one: to take it, to shrink the region, and to widen it. */
const GAIN = { accepted: 1e-4, poor: 0.1, good: 0.5 };
/** After a wild step, halving would waste trials, so the region is cut at once towards this many units. */
const WIDE_RADIUS = 10;
const STEEPEST_CUT = 1e3;

/**
 * Powell's trust region. The step follows steepest descent to the Cauchy point and then heads for the Newton point,
 * as far as the radius allows. The first trial is the full Newton step, so a good guess leads where Newton leads.
 */
export class Dogleg implements Method {
  private radius = Infinity;
  private readonly cauchy: Float64Array;
  private readonly step: Float64Array;
  readonly #image: Float64Array;

  constructor(private readonly linear: Linearization) {
    this.cauchy = new Float64Array(linear.size);
    this.step = new Float64Array(linear.size);
    this.#image = new Float64Array(linear.size);
  }

  restart(): void {
    this.radius = Infinity;
  }

  advance(block: Block): boolean {
    const { linear } = this;
    const newtonLength = linear.length(linear.newton);
    let hasCauchy = false;
    for (let trial = 0; trial < MAX_TRIALS; trial++) {
      const isNewton = newtonLength <= this.radius;
      if (!isNewton && !hasCauchy) this.#findCauchyPoint(block);
      hasCauchy ||= !isNewton;
      const step = isNewton ? linear.newton : this.#bend();
      const length = Math.min(newtonLength, this.radius);
      const predicted = this.#predictedFall(block, step);
      if (!(predicted > 0)) return false;
      // NaN fails every comparison, and so counts as a rejected step.
      const ratio = (linear.centreDistance ** 2 - linear.tryStep(block, step) ** 2) / predicted;
      if (!(ratio >= GAIN.poor)) this.radius = Math.min(length / 2, Math.max(WIDE_RADIUS, length / STEEPEST_CUT));
      else if (ratio > GAIN.good) this.radius = Math.max(this.radius, 2 * length);
      if (ratio > GAIN.accepted) return true;
    }
    return false;
  }

  /** image ← W J step, with W the weights. */
  #apply({ entries, entryRows, entryColumns, point }: Block, step: Float64Array): Float64Array {
    const image = this.#image.fill(0);
    for (let e = 0; e < entries.length; e++) {
      image[entryRows[e]] += this.linear.weights[entryRows[e]] * point.jacobian[entries[e]] * step[entryColumns[e]];
    }
    return image;
  }

  #predictedFall(block: Block, step: Float64Array): number {
    const image = this.#apply(block, step);
    let fall = 0;
    for (let i = 0; i < image.length; i++) fall -= image[i] * (2 * this.linear.residuals[i] + image[i]);
    return fall;
  }

  /** The minimum of the linear model along steepest descent. */
  #findCauchyPoint(block: Block): void {
    const { weights, residuals, units } = this.linear;
    const cauchy = this.cauchy.fill(0);
    block.entries.forEach((k, e) => {
      const i = block.entryRows[e];
      const j = block.entryColumns[e];
      cauchy[j] -= weights[i] * block.point.jacobian[k] * units[j] * residuals[i] * units[j];
    });
    const curvature = this.#apply(block, cauchy).reduce((sum, value) => sum + value * value, 0);
    const share = curvature > 0 ? this.linear.length(cauchy) ** 2 / curvature : 0;
    for (let j = 0; j < cauchy.length; j++) cauchy[j] *= share;
  }

  /** The point at which the path leaves the trust region. */
  #bend(): Float64Array {
    const { linear, cauchy, step, radius } = this;
    const cauchyLength = linear.length(cauchy);
    if (cauchyLength >= radius) {
      for (let j = 0; j < step.length; j++) step[j] = (cauchy[j] * radius) / cauchyLength;
      return step;
    }
    // The positive root t of ‖cauchy + t (newton − cauchy)‖ = radius.
    let cross = 0;
    for (let j = 0; j < step.length; j++) {
      step[j] = linear.newton[j] - cauchy[j];
      cross += (cauchy[j] * step[j]) / linear.units[j] ** 2;
    }
    const room = radius ** 2 - cauchyLength ** 2;
    const t = room / (cross + Math.sqrt(cross ** 2 + linear.length(step) ** 2 * room));
    for (let j = 0; j < step.length; j++) step[j] = cauchy[j] + t * step[j];
    return step;
  }
}
