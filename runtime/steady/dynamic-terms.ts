import type { Model } from "../core/model.js";
import { staticEquations } from "./residuals.js";

/**
 * How large an equation's terms are before time is taken out. In y = 0.3 y(-1) + 0.7 y(-2) the long-run residual and
 * slope are rounding errors, and only the dynamic model can tell those from honest numbers in small units.
 */
export class DynamicTerms {
  private readonly count: number;
  private readonly z: Float64Array;
  private readonly steady: Float64Array;
  readonly #jacobian: Float64Array;
  readonly #rowStart: number[] = [0];
  /** The dynamic columns of each long-run equation; none where a `[static]` equation stands in for the dynamic one. */
  readonly #rows: readonly (readonly number[])[];

  constructor(private readonly model: Model) {
    const { sparsity } = model.dynamic;
    this.count = model.variables.length + model.auxiliaries.length;
    this.z = new Float64Array(3 * this.count + model.shocks.length);
    this.steady = new Float64Array(this.count + model.shocks.length);
    sparsity.forEach((row, i) => this.#rowStart.push(this.#rowStart[i] + row.length));
    this.#jacobian = new Float64Array(this.#rowStart[sparsity.length]);
    this.#rows = staticEquations(model).map(({ text }, i) => (text === model.equations[i].text ? sparsity[i] : []));
  }

  evaluate(y: Float64Array, x: Float64Array, p: Float64Array): void {
    const { model, count, z, steady } = this;
    model.static.fillAuxiliaries?.(y, x, p);
    for (let period = 0; period < 3; period++) z.set(y, period * count);
    z.set(x, 3 * count);
    steady.set(y);
    steady.set(x, count);
    model.dynamic.jacobian(z, p, steady, this.#jacobian);
  }

  /** The sum over all dates of |∂ equation / ∂ variable|. */
  slope(equation: number, variable: number): number {
    return this.#sum(equation, (column) => Number(column < 3 * this.count && column % this.count === variable));
  }

  /** The sum over all dated variables and shocks z of |∂ equation / ∂ z| (|z| + 1). */
  size(equation: number): number {
    return this.#sum(equation, (column) => Math.abs(this.z[column]) + 1);
  }

  #sum(equation: number, weightOf: (column: number) => number): number {
    let sum = 0;
    this.#rows[equation].forEach((column, k) => {
      const term = Math.abs(this.#jacobian[this.#rowStart[equation] + k]) * weightOf(column);
      if (Number.isFinite(term)) sum += term;
    });
    return sum;
  }
}
