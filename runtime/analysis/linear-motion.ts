import { DENSE_STEP, reserve } from "../linalg/kernels.js";
import { copyIn, dense, transpose, type Dense } from "../linalg/matrix.js";
import { overflow, pickRows, type LinearRule } from "./linear-rule.js";
import type { Motion } from "./simulation.js";

/** A first-order rule in motion. */
export class LinearMotion implements Motion {
  readonly shockCount: number;
  /** The states' deviations in the last period simulated. */
  readonly #state: Float64Array;
  /** The variables that are not states, and then the states. */
  readonly #order: readonly number[];
  /** Their rows of g, transposed, with the further columns of zeros that the kernel needs. */
  readonly #weights: Dense;
  #period = 0;

  /** Reports the first `variableCount` variables, starting after the levels `initial`. */
  constructor(
    private readonly rule: LinearRule,
    readonly variableCount: number,
    initial: Float64Array,
  ) {
    const { states, steadyState, g } = rule;
    this.shockCount = g.cols - states.length;
    this.#state = Float64Array.from(states, (index) => initial[index] - steadyState[index]);
    this.#order = [...[...Array(variableCount).keys()].filter((index) => !states.includes(index)), ...states];
    const padded = dense(DENSE_STEP * Math.ceil(this.#order.length / DENSE_STEP), g.cols);
    padded.data.set(pickRows(g, this.#order).data);
    this.#weights = transpose(padded);
  }

  advance({ rows: periods, data: innovations }: Dense, { data: levels }: Dense): void {
    const { shockCount, variableCount } = this;
    const [state, order, weights] = [this.#state, this.#order, this.#weights];
    // On the heap, a row for each period: its variables, and the next period's innovations. Then the rule.
    const [count, first] = [order.length, order.length - state.length];
    const width = count + shockCount;
    const weightsAt = (periods + 1) * width + DENSE_STEP;
    const kernels = reserve(weightsAt + weights.data.length);
    const heap = kernels.heap.fill(0, 0, weightsAt);
    heap.set(state, first);
    copyIn(heap, weightsAt, weights);
    for (let t = 0; t < periods; t++)
      for (let j = 0; j < shockCount; j++) heap[t * width + count + j] = innovations[t * shockCount + j];
    for (let t = 0; t < periods; t++)
      kernels.addDenseRows(
        weights.cols,
        weights.rows,
        1,
        t * width + first,
        1,
        weightsAt,
        weights.cols,
        (t + 1) * width,
      );
    state.set(heap.subarray(periods * width + first, periods * width + count));

    for (let i = 0; i < count; i++) {
      if (order[i] >= variableCount) continue;
      const end = writeLevels(
        levels,
        order[i] * periods,
        periods,
        this.rule.steadyState[order[i]],
        heap,
        width + i,
        width,
      );
      if (end < periods) throw overflow(`period ${this.#period + end + 1}`);
    }
    this.#period += periods;
  }
}

/** Returns how many are finite before the first that is not. */
// prettier-ignore
function writeLevels(
  out: Float64Array, to: number, count: number, level: number, deviations: Float64Array, from: number, stride: number,
): number {
  for (let t = 0; t < count; t++, from += stride) if (!Number.isFinite((out[to + t] = level + deviations[from]))) return t;
  return count;
}
