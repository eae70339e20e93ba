// The no-U-turn sampler, in free coordinates. A draw is picked from the whole path in proportion to its density. The
// metric is the inverse of R·Rᵀ, so momenta are standard normal, and a position moves by R times the momentum.

import { transpose, type Dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import type { FreeSpace } from "../optimize/free-space.js";
import { dot, type Objective } from "../optimize/objective.js";
import { MARGIN, freeRoot } from "./free-start.js";
import { DIVERGED, FIELD, type Plan, type Target } from "./plan.js";
import type { Randomness } from "./randomness.js";
import type { Sampler } from "./sampler.js";
import { Shape } from "./shape.js";
import { StepSize } from "./step-size.js";

/** At most 1,023 steps for a draw. */
const MOST_DOUBLINGS = 10;
/** A path whose energy has grown by this has left the distribution for good. */
const DIVERGENCE = 1000;

interface State {
  readonly position: Float64Array;
  readonly momentum: Float64Array;
  /** Rᵀ times the gradient. */
  readonly force: Float64Array;
  readonly logDensity: number;
}

/** A piece of the path, from the end where it began to the one where it grows. */
interface Piece {
  readonly near: State;
  readonly far: State;
  readonly chosen: State;
  readonly logWeight: number;
  readonly momenta: Float64Array;
}

const sumOf = (a: Float64Array, b: Float64Array, factor = 1): Float64Array =>
  a.map((value, k) => value + factor * b[k]);
const logSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
const energyOf = ({ logDensity, momentum }: State): number => dot(momentum, momentum) / 2 - logDensity;

/** Whether two pieces together turn back: as a whole, or either one with the nearest state of the other. */
function turnsBack(first: Piece, second: Piece): boolean {
  const turns = (one: State, other: State, momenta: Float64Array): boolean =>
    dot(one.momentum, momenta) <= 0 || dot(other.momentum, momenta) <= 0;
  return (
    turns(first.near, second.far, sumOf(first.momenta, second.momenta)) ||
    turns(first.near, second.near, sumOf(first.momenta, second.near.momentum)) ||
    turns(first.far, second.far, sumOf(second.momenta, first.far.momentum))
  );
}

const joined = (first: Piece, second: Piece, takesSecond: boolean): Piece => ({
  near: first.near,
  far: second.far,
  chosen: (takesSecond ? second : first).chosen,
  logWeight: logSum(first.logWeight, second.logWeight),
  momenta: sumOf(first.momenta, second.momenta),
});

export class Nuts implements Sampler {
  private readonly free: Objective;
  private readonly shape: Shape;
  private readonly gradient: Float64Array;
  private rootTransposed: Dense;
  private stepSize: StepSize;
  /** The last draw, while the metric is that of its force. */
  private last: State | undefined;
  private path!: { readonly record: Float64Array; readonly random: Randomness; readonly energy: number };

  constructor(
    private readonly target: Target,
    private readonly plan: Plan,
    private readonly space: FreeSpace,
  ) {
    this.free = space.carry(target, true);
    this.shape = new Shape(freeRoot(plan, space), plan.tuning, 1);
    this.rootTransposed = transpose(this.shape.root);
    this.gradient = new Float64Array(plan.centre.length);
    this.stepSize = new StepSize(plan.centre.length ** -0.25, plan.acceptance);
  }

  begin(x: Float64Array, record: Float64Array): void {
    const position = this.space.enter(x, MARGIN);
    record.set(position, FIELD.position);
    record[FIELD.logDensity] = this.free.value(position);
  }

  advance(record: Float64Array, random: Randomness): void {
    const momentum = new Float64Array(this.gradient.length);
    random.fill(momentum);
    const start = { ...(this.last ?? this.#stateAt(record.slice(FIELD.position))), momentum };
    this.path = { record: record.fill(0, FIELD.acceptance, FIELD.position), random, energy: energyOf(start) };
    let whole: Piece = { near: start, far: start, chosen: start, logWeight: 0, momenta: momentum };
    for (let depth = 0, direction = 1; depth < MOST_DOUBLINGS; depth++) {
      if (random.logUniform() < -Math.LN2)
        [whole, direction] = [{ ...whole, near: whole.far, far: whole.near }, -direction];
      const added = this.#grow(whole.far, depth, direction * this.stepSize.size);
      if (!added) break;
      const isTurning = turnsBack(whole, added);
      // The new half is favoured, which moves the chain further and leaves its distribution alone.
      whole = joined(whole, added, random.logUniform() < added.logWeight - whole.logWeight);
      if (isTurning) break;
    }
    this.last = whole.chosen;
    record.set(whole.chosen.position, FIELD.position);
    record[FIELD.logDensity] = whole.chosen.logDensity;
    record[FIELD.acceptance] /= record[FIELD.evaluations];
  }

  learn(draw: number, record: Float64Array): void {
    this.stepSize.learn(record[FIELD.acceptance]);
    if (this.shape.learn(draw, record.subarray(FIELD.position)))
      [this.rootTransposed, this.last] = [transpose(this.shape.root), undefined];
    else if (draw + 1 < this.plan.tuning) return;
    this.stepSize = new StepSize(this.stepSize.average, this.plan.acceptance);
  }

  #stateAt(position: Float64Array): Omit<State, "momentum"> {
    const logDensity = this.free.gradient(position, this.gradient);
    return {
      position,
      logDensity,
      force: applyTo(new Float64Array(position.length), this.rootTransposed, this.gradient),
    };
  }

  /** 2 to the power `depth` steps on from a state; nothing if they turn back or diverge. */
  #grow(from: State, depth: number, step: number): Piece | undefined {
    if (depth === 0) return this.#leap(from, step);
    const first = this.#grow(from, depth - 1, step);
    const second = first && this.#grow(first.far, depth - 1, step);
    if (!second || turnsBack(first, second)) return undefined;
    return joined(
      first,
      second,
      this.path.random.logUniform() < second.logWeight - logSum(first.logWeight, second.logWeight),
    );
  }

  #leap(from: State, step: number): Piece | undefined {
    const { record, energy } = this.path;
    const halfway = sumOf(from.momentum, from.force, step / 2);
    const moved = this.#stateAt(
      sumOf(from.position, applyTo(new Float64Array(halfway.length), this.shape.root, halfway), step),
    );
    const state = { ...moved, momentum: sumOf(halfway, moved.force, step / 2) };
    const logWeight = energy - energyOf(state);
    record[FIELD.evaluations]++;
    if (logWeight > -DIVERGENCE) {
      record[FIELD.acceptance] += Math.min(1, Math.exp(logWeight));
      return { near: state, far: state, chosen: state, logWeight, momenta: state.momentum };
    }
    record[FIELD.trouble] = (moved.logDensity === -Infinity && this.target.cause()) || DIVERGED;
    return undefined;
  }
}
