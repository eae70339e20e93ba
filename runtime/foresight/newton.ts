import { Accuracy, residualNorm, roughExcess } from "./accuracy.js";
import type { StackedSystem } from "./stacked.js";

/** Where iteration gains nothing more, residuals may be this many times those of a solved path: about 1e-9 of their terms. */
const STALLED = 1e3;
const SHORTEST_STEP = 1e-4;
/** The share of the promised fall that a line search asks for. */
const SUFFICIENT_FALL = 1e-4;
/** So many steps without a new low in the residuals end an attempt. */
const PATIENCE = 10;
/** What is left of a value that a step cancels is rounding. */
const CANCELLED = 4 * Number.EPSILON;
/**
 * A value runs off to infinity if it takes so many strides outwards in a row, each of at least this share of itself and
 * none much shorter than the last, while the residuals are already within this many times of solved. A value
 * below `smallest` may be rounding, and wander as it likes.
 */
const RUNAWAY = { strides: 3, share: 1e-3, shortening: 0.7, excess: 1e6, smallest: 1e-9 };

export interface NewtonSettings {
  readonly iterations: number;
  /** Without it, steps are shortened only to keep the residuals finite: across kinks, they must often grow first. */
  readonly lineSearch: boolean;
}

/** Newton's method on what is in view of the stacked system, from its present path. */
export class Newton {
  /** Over all runs, each counted by the share of the periods that it had in view. */
  iterations = 0;
  /** The place in `residuals` of the last unknown that ran off to infinity, or −1. */
  runaway = -1;
  private readonly accuracy: Accuracy;
  private readonly step: Float64Array;
  /** The path and the residuals before the step. */
  private readonly start: Float64Array;
  private readonly before: Float64Array;
  private readonly lastMoves: Float64Array;
  private readonly strides: Uint8Array;

  constructor(
    readonly system: StackedSystem,
    private readonly onIteration: () => void,
  ) {
    const vector = (): Float64Array => new Float64Array(system.residuals.length);
    [this.step, this.start, this.before, this.lastMoves] = [vector(), vector(), vector(), vector()];
    this.strides = new Uint8Array(system.residuals.length);
    this.accuracy = new Accuracy(system);
  }

  /** Whether it converged. Either way the system is left evaluated at the last path. */
  run({ iterations, lineSearch }: NewtonSettings): boolean {
    const { system } = this;
    if (!system.evaluate()) return false;
    this.strides.fill(0, system.from * system.n, system.to * system.n);
    let [best, sinceBest, lastExcess, polishing] = [Infinity, 0, Infinity, 0];
    for (let iteration = 1; iteration <= iterations && sinceBest < PATIENCE; iteration++) {
      this.iterations += (system.to - system.from) / system.solvedPeriods;
      this.onIteration();
      const hasStep = system.newtonStep(this.step);
      best = Math.min(best, residualNorm(system));
      const wasNear = roughExcess(system) <= RUNAWAY.excess;
      const hasMoved = hasStep && this.advance(lineSearch);
      if (hasMoved && this.isRunningAway(wasNear)) return false;
      if (!hasMoved || roughExcess(system) <= STALLED) {
        const { excess, leansOnRounding, isFalling } = this.accuracy.standing(this.before);
        if (!hasMoved) return excess <= STALLED;
        // What passes as rounding may be a tiny value that the next step gets right, so go on until that gains nothing.
        const mayGain = leansOnRounding && (polishing === 0 || isFalling) && iteration < iterations;
        if (excess <= 1 ? !mayGain : excess <= STALLED && excess > lastExcess / 2) return true;
        if (excess <= 1) [polishing, sinceBest] = [polishing + 1, -1];
        lastExcess = excess;
      } else lastExcess = Infinity;
      sinceBest = residualNorm(system) < 0.99 * best ? 0 : sinceBest + 1;
    }
    return false;
  }

  /** Takes as much of the step as is safe. False, with the path as it was, if no share of it is. */
  private advance(lineSearch: boolean): boolean {
    const { system, step, start, before } = this;
    const { y, n } = system;
    const [first, end] = [system.from * n, system.to * n];
    const norm = residualNorm(system);
    start.set(y.subarray(n + first, n + end), first);
    before.set(system.residuals.subarray(first, end), first);
    for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
      for (let k = first; k < end; k++) {
        const value = start[k] - length * step[k];
        y[n + k] = Math.abs(value) <= CANCELLED * Math.abs(start[k]) && length === 1 ? 0 : value;
      }
      if (!system.evaluate()) continue;
      if (!lineSearch || residualNorm(system) <= (1 - SUFFICIENT_FALL * length) * norm || roughExcess(system) <= 1)
        return true;
    }
    y.set(start.subarray(first, end), n + first);
    system.evaluate();
    return false;
  }

  /** As under 1/y + a = a, where the residual vanishes beside a only because y has no limit. */
  private isRunningAway(wasNear: boolean): boolean {
    const { system, start, lastMoves, strides } = this;
    const { y, n } = system;
    for (let k = system.from * n; k < system.to * n; k++) {
      const move = Math.abs(y[n + k]) - Math.abs(start[k]);
      const isStride =
        wasNear && move > RUNAWAY.share * Math.abs(start[k]) && move >= RUNAWAY.shortening * lastMoves[k];
      strides[k] = isStride && Math.abs(start[k]) > RUNAWAY.smallest ? strides[k] + 1 : 0;
      lastMoves[k] = strides[k] > 0 ? move : 0;
      if (strides[k] < RUNAWAY.strides) continue;
      this.runaway = k;
      return true;
    }
    return false;
  }
}
