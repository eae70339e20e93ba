import { maxAbs } from "../linalg/matrix.js";
import type { StackedSystem } from "./stacked.js";

/** A residual within this many roundings of its terms is solved: about 1e-12 of them. */
const SOLVED = 5000;
/** Where iteration gains nothing more, this many are accepted: about 1e-9. */
const STALLED = 5e6;
/** Beside a pole the terms look huge. So a residual must also be this small against the path's largest value. */
const PLAINLY_SMALL = 1e-8;
const SHORTEST_STEP = 1e-4;

export interface NewtonSettings {
  readonly iterations: number;
  /** Without it, steps are shortened only to keep the residuals finite: across kinks, they must often grow first. */
  readonly lineSearch: boolean;
}

/** Newton's method on the stacked system, from its present path. */
export class Newton {
  /** Over all runs. */
  iterations = 0;
  private readonly step: Float64Array;
  private readonly start: Float64Array;

  constructor(
    readonly system: StackedSystem,
    private readonly onIteration: () => void,
  ) {
    this.step = new Float64Array(system.residuals.length);
    this.start = new Float64Array(system.y.length);
  }

  /** Whether it converged. Either way the system is left evaluated at the last path. */
  run({ iterations, lineSearch }: NewtonSettings): boolean {
    const { system, step, start } = this;
    const { y, n } = system;
    let norm = system.evaluate();
    let [best, sinceBest] = [norm, 0];
    if (!(norm < Infinity)) return false;
    for (let iteration = 0; iteration < iterations && sinceBest < 10; iteration++) {
      this.iterations++;
      this.onIteration();
      if (!system.newtonStep(step)) return norm === 0;
      start.set(y);
      const before = norm;
      for (let length = 1; ; length /= 2) {
        const isTooShort = length < SHORTEST_STEP;
        for (let i = 0; i < step.length; i++) y[n + i] = isTooShort ? start[n + i] : start[n + i] - length * step[i];
        norm = system.evaluate();
        if (isTooShort) return this.isWithin(STALLED);
        if (this.isWithin(SOLVED)) return true;
        if (lineSearch ? norm <= (1 - 1e-4 * length) * before : norm < Infinity) break;
      }
      if (norm > before / 2 && this.isWithin(STALLED)) return true;
      if (norm < 0.99 * best) [best, sinceBest] = [norm, 0];
      else sinceBest++;
    }
    return false;
  }

  private isWithin(roundings: number): boolean {
    const { residuals, tolerances, y } = this.system;
    for (let i = 0; i < residuals.length; i++) if (!(Math.abs(residuals[i]) <= roundings * tolerances[i])) return false;
    return maxAbs(residuals) <= PLAINLY_SMALL * y.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1);
  }
}
