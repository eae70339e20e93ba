import { Lu } from "../linalg/lu.js";
import type { Policy } from "./basis.js";
import type { NodeSystem } from "./node-system.js";

const MOST_STEPS = 80;
const SHORTEST_STEP = 2 ** -14;
/** The Jacobian is kept while each step is at most this share of the one before. */
const FAST_CONTRACTION = 0.05;

/** Damped Newton at a node. Progress is judged by the length of the next step, so the equations' units don't matter. */
export class NodeNewton {
  readonly step: Float64Array;
  private readonly lu: Lu;
  private readonly trial: Float64Array;
  private readonly nextStep: Float64Array;
  private readonly units: Float64Array;

  constructor(readonly system: NodeSystem) {
    const { unknowns, units } = system.economy;
    this.units = Float64Array.from(unknowns, (variable) => units[variable]);
    this.lu = new Lu(unknowns.length);
    [this.step, this.trial, this.nextStep] = [this.units.slice(), this.units.slice(), this.units.slice()];
  }

  /** Fills `step`, which is to be subtracted, from a fresh Jacobian. Returns its relative length, or NaN. */
  findStep(values: Float64Array, policy: Policy): number {
    this.system.evaluate(values, policy, true);
    return this.lu.factor(this.system.jacobian) ? this.solveInto(this.step) : NaN;
  }

  /** Moves `values` to the solution. False if it finds none. */
  solve(values: Float64Array, policy: Policy, tolerance: number): boolean {
    const { step, trial, nextStep } = this;
    let length = this.findStep(values, policy);
    let isFresh = true;
    for (let count = 0; count < MOST_STEPS && length < Infinity; count++) {
      if (length <= tolerance) {
        for (let i = 0; i < step.length; i++) values[i] -= step[i];
        return true;
      }
      let nextLength = NaN;
      let share = 1;
      for (; share >= (isFresh ? SHORTEST_STEP : 1); share /= 2) {
        nextLength = this.tryStep(values, policy, share);
        if (nextLength <= (1 - share / 4) * length) break;
      }
      // At a kink no short step helps: go across it, and take the Jacobian of the other side.
      const isStuck = share < SHORTEST_STEP;
      if (isStuck && !(this.tryStep(values, policy, 0.5) < Infinity)) return false;
      if (isFresh || share === 1) values.set(trial);
      isFresh = isStuck || !(nextLength <= FAST_CONTRACTION * length);
      if (!isFresh) step.set(nextStep);
      length = isFresh ? this.findStep(values, policy) : nextLength;
    }
    return false;
  }

  private tryStep(values: Float64Array, policy: Policy, share: number): number {
    const { trial, step } = this;
    for (let i = 0; i < step.length; i++) trial[i] = values[i] - share * step[i];
    this.system.evaluate(trial, policy, false);
    return this.solveInto(this.nextStep);
  }

  private solveInto(step: Float64Array): number {
    const { residuals } = this.system;
    for (let i = 0; i < step.length; i++) step[i] = residuals[i];
    this.lu.solveVector(step);
    let length = 0;
    for (let i = 0; i < step.length; i++) length = Math.max(length, Math.abs(step[i]) / this.units[i]);
    return length;
  }
}
