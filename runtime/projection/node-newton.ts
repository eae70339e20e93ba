import { Lu } from "../linalg/lu.js";
import { maxAbs } from "../linalg/matrix.js";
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
  /** The places of the unknowns that are fitted in logarithms. */
  private readonly positives: readonly number[];

  constructor(readonly system: NodeSystem) {
    const { unknowns, units, logarithms = [] } = system.economy;
    this.positives = logarithms.map((variable) => unknowns.indexOf(variable));
    this.units = Float64Array.from(unknowns, (variable) => units[variable]);
    this.lu = new Lu(unknowns.length);
    [this.step, this.trial, this.nextStep] = [this.units.slice(), this.units.slice(), this.units.slice()];
  }

  /** Fills `step`, which is to be subtracted, from a fresh Jacobian. Returns its relative length, or NaN. */
  findStep(values: Float64Array, policy: Policy): number {
    if (!this.isPositive(values)) return NaN;
    for (const i of this.positives) this.units[i] = values[i];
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

  /** Writes the inverse of the last Jacobian, column by column. */
  invertInto(out: Float64Array, at: number): void {
    const { nextStep: column } = this;
    for (let j = 0; j < column.length; j++) {
      column.fill(0)[j] = 1;
      this.lu.solveVector(column);
      out.set(column, at + j * column.length);
    }
  }

  /** One step with such an inverse. False if it leads to no numbers. */
  stepWith(inverses: Float64Array, at: number, values: Float64Array, policy: Policy): boolean {
    const { residuals } = this.system;
    const n = values.length;
    this.system.evaluate(values, policy, false);
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) values[i] -= inverses[at + j * n + i] * residuals[j];
    return maxAbs(values) < Infinity && this.isPositive(values);
  }

  private isPositive(values: Float64Array): boolean {
    for (const i of this.positives) if (!(values[i] > 0)) return false;
    return true;
  }

  private tryStep(values: Float64Array, policy: Policy, share: number): number {
    const { trial, step } = this;
    for (let i = 0; i < step.length; i++) trial[i] = values[i] - share * step[i];
    if (!this.isPositive(trial)) return NaN;
    this.system.evaluate(trial, policy, false);
    return this.solveInto(this.nextStep);
  }

  /** The step for these residuals, by the last Jacobian. Returns its relative length. */
  solveInto(step: Float64Array, residuals = this.system.residuals): number {
    for (let i = 0; i < step.length; i++) step[i] = residuals[i];
    this.lu.solveVector(step);
    let length = 0;
    for (let i = 0; i < step.length; i++) length = Math.max(length, Math.abs(step[i]) / this.units[i]);
    return length;
  }
}
