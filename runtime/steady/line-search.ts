import type { Block } from "./block.js";
import type { Linearization, Method } from "./linearization.js";

const MAX_HALVINGS = 30;

/** No variable moves by more than this many of its units, or in logarithms by more than this. */
const LONGEST_MOVE = 3;
/** A smaller value may be on its way to 0 or below, where steps in its logarithm would never take it. */
const LEAST_IN_LOGARITHMS = 1e-8;

export interface LineSearchKind {
  /** Steps in the logarithm of positive variables: they stay positive, and a product of powers becomes linear. */
  readonly logarithmic: boolean;
  /** Takes any step that stays in the model's domain, and so can climb out of a local minimum of the residuals. */
  readonly bold: boolean;
}

/**
 * Damped Newton. A step is halved until the next Newton correction is shorter than this one (Deuflhard's natural
 * monotonicity), a test that no scaling of the equations affects and that follows curved valleys well.
 */
export class LineSearch implements Method {
  private readonly step: Float64Array;

  constructor(
    private readonly linear: Linearization,
    private readonly kind: LineSearchKind,
  ) {
    this.step = new Float64Array(linear.size);
  }

  restart(): void {}

  advance(block: Block): boolean {
    const { linear, step } = this;
    const { newton, centre, units } = linear;
    const length = linear.length(newton);
    if (!(length > 0)) return false;
    const longest = newton.reduce((most, move, j) => Math.max(most, Math.abs(move) / units[j]), 0);
    let share = Math.min(1, LONGEST_MOVE / longest);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++, share /= 2) {
      for (let j = 0; j < step.length; j++) step[j] = this.#move(centre[j], share * newton[j]);
      if (Number.isNaN(linear.tryStep(block, step))) continue;
      if (this.kind.bold) return true;
      linear.correction(block, step);
      if (linear.length(step) <= (1 - share / 4) * length) return true;
    }
    return false;
  }

  #move(value: number, change: number): number {
    if (!this.kind.logarithmic || value < LEAST_IN_LOGARITHMS) return change;
    return value * Math.expm1(Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, change / value)));
  }
}
