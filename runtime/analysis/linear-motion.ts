import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyTransposedInto } from "../linalg/multiply.js";
import { pickRows, responsesOf, type LinearRule } from "./linear-rule.js";
import type { Motion } from "./simulation.js";

/** out[to…] += A·x[from…], four rows at a time, so that each entry of x is loaded once for four sums. */
function addProduct(out: Float64Array, to: number, a: Float64Array, n: number, x: Float64Array, from: number): void {
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    let [s0, s1, s2, s3] = [0, 0, 0, 0];
    for (let j = 0, k = i * n; j < n; j++, k++) {
      const value = x[from + j];
      s0 += a[k] * value;
      s1 += a[k + n] * value;
      s2 += a[k + 2 * n] * value;
      s3 += a[k + 3 * n] * value;
    }
    out[to + i] += s0;
    out[to + i + 1] += s1;
    out[to + i + 2] += s2;
    out[to + i + 3] += s3;
  }
  for (; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += a[i * n + j] * x[from + j];
    out[to + i] += sum;
  }
}

/** A first-order rule in motion. Only the states go period by period; all else is a product over many periods. */
export class LinearMotion implements Motion {
  readonly shockCount: number;
  /** The states' deviations in the last period simulated. */
  private readonly state: Float64Array;
  private readonly transition: Dense;
  private readonly impact: Dense;
  /** The variables that are not states, and their rows of g. */
  private readonly others: readonly number[];
  private readonly otherRows: Dense;
  /** For each period: the states; the lagged states and the innovations; the other variables (by column). */
  private work: { readonly states: Dense; readonly inputs: Dense; readonly others: Dense } | undefined;

  /** Reports the first `variableCount` variables, starting after the levels `initial`. */
  constructor(
    private readonly rule: LinearRule,
    readonly variableCount: number,
    initial: Float64Array,
  ) {
    const { states, steadyState, g } = rule;
    this.shockCount = g.cols - states.length;
    this.state = Float64Array.from(states, (index) => initial[index] - steadyState[index]);
    [this.transition, this.impact] = responsesOf(rule, states);
    this.others = [...Array(variableCount).keys()].filter((index) => !states.includes(index));
    this.otherRows = pickRows(g, this.others);
  }

  advance(innovations: Dense, levels: Dense): void {
    const { state, shockCount } = this;
    const periods = innovations.rows;
    const [n, width] = [state.length, this.rule.g.cols];
    if (this.work?.states.rows !== periods) {
      this.work = {
        states: dense(periods, n),
        inputs: dense(periods, width),
        others: dense(this.others.length, periods),
      };
    }
    const { states, inputs, others } = this.work;
    const [s, x, u] = [states.data, inputs.data, innovations.data];

    multiplyTransposedInto(states, innovations, this.impact);
    x.set(state);
    for (let t = 0; t < periods; t++) {
      if (t > 0) for (let j = 0; j < n; j++) x[t * width + j] = s[(t - 1) * n + j];
      for (let j = 0; j < shockCount; j++) x[t * width + n + j] = u[t * shockCount + j];
      addProduct(s, t * n, this.transition.data, n, x, t * width);
    }
    state.set(s.subarray((periods - 1) * n));
    multiplyTransposedInto(others, this.otherRows, inputs);

    this.rule.states.forEach((variable, i) => this.writeLevels(levels, variable, s, i, n));
    this.others.forEach((variable, i) => this.writeLevels(levels, variable, others.data, i * periods, 1));
  }

  private writeLevels(levels: Dense, variable: number, deviations: Float64Array, from: number, stride: number): void {
    if (variable >= this.variableCount) return;
    const { cols, data } = levels;
    const level = this.rule.steadyState[variable];
    for (let t = 0; t < cols; t++) data[variable * cols + t] = level + deviations[from + t * stride];
  }
}
