import { reserve } from "../linalg/kernels.js";
import { copyIn, transpose, type Dense } from "../linalg/matrix.js";
import { overflow, pickRows, type LinearRule } from "./linear-rule.js";
import type { Motion } from "./simulation.js";

/** A first-order rule in motion. Only the states go period by period; all else is a product over many periods. */
export class LinearMotion implements Motion {
  readonly shockCount: number;
  /** The states' deviations in the last period simulated. */
  private readonly state: Float64Array;
  /** The variables that are not states. */
  private readonly others: readonly number[];
  /** The states' and the others' rows of g, transposed. */
  private readonly toStates: Dense;
  private readonly toOthers: Dense;
  private period = 0;

  /** Reports the first `variableCount` variables, starting after the levels `initial`. */
  constructor(
    private readonly rule: LinearRule,
    readonly variableCount: number,
    initial: Float64Array,
  ) {
    const { states, steadyState, g } = rule;
    this.shockCount = g.cols - states.length;
    this.state = Float64Array.from(states, (index) => initial[index] - steadyState[index]);
    this.others = [...Array(variableCount).keys()].filter((index) => !states.includes(index));
    this.toStates = transpose(pickRows(g, states));
    this.toOthers = transpose(pickRows(g, this.others));
  }

  advance({ rows: periods, data: innovations }: Dense, levels: Dense): void {
    const { state, shockCount, others, toStates, toOthers } = this;
    const [n, m, width] = [state.length, others.length, this.rule.g.cols];
    // On the heap: a row of lagged states and innovations for each period, a row of the others for each, and the rule.
    const othersAt = (periods + 1) * width;
    const toStatesAt = othersAt + periods * m;
    const toOthersAt = toStatesAt + width * n;
    const kernels = reserve(toOthersAt + width * m);
    const heap = kernels.heap.fill(0, 0, toStatesAt);
    heap.set(state);
    copyIn(heap, toStatesAt, toStates);
    copyIn(heap, toOthersAt, toOthers);
    for (let t = 0; t < periods; t++) {
      for (let j = 0; j < shockCount; j++) heap[t * width + n + j] = innovations[t * shockCount + j];
      kernels.addRows(n, width, 1, t * width, 1, toStatesAt, n, (t + 1) * width);
    }
    kernels.addProduct(periods, m, width, 1, 0, width, 1, toOthersAt, m, othersAt, m);
    state.set(heap.subarray(periods * width, periods * width + n));

    this.rule.states.forEach((variable, i) => this.#writeLevels(levels, variable, heap, width + i, width));
    others.forEach((variable, i) => this.#writeLevels(levels, variable, heap, othersAt + i, m));
    this.period += periods;
  }

  #writeLevels(levels: Dense, variable: number, deviations: Float64Array, from: number, stride: number): void {
    if (variable >= this.variableCount) return;
    const { cols, data } = levels;
    const level = this.rule.steadyState[variable];
    for (let t = 0; t < cols; t++) {
      const value = (data[variable * cols + t] = level + deviations[from + t * stride]);
      if (value - value !== 0) throw overflow(`period ${this.period + t + 1}`);
    }
  }
}
