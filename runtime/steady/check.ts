import type { Model } from "../core/model.js";
import { ResidualCheck } from "../core/residual-check.js";
import { unknownCount } from "../core/variables.js";
import { staticEquations } from "./residuals.js";

/** Holds a steady state against the equations, whatever found it. */
export class SteadyCheck {
  #x: Float64Array = new Float64Array(0);
  #p: Float64Array = new Float64Array(0);
  readonly #longRun: ResidualCheck;
  readonly #dynamic: ResidualCheck;
  readonly #z: Float64Array;
  /** The `[static]` equations, each of which stands in for a different dynamic one. */
  readonly #isTagged: readonly boolean[];

  constructor(private readonly model: Model) {
    const n = model.equations.length;
    this.#z = new Float64Array(3 * n + model.shocks.length);
    const steady = this.#z.subarray(2 * n);
    this.#isTagged = staticEquations(model).map(({ text }, i) => text !== model.equations[i].text);
    this.#longRun = new ResidualCheck(n, unknownCount(model), (y, out) => {
      for (const section of model.static.sections) section.residual(y, this.#x, this.#p, out);
    });
    this.#dynamic = new ResidualCheck(this.#z.length, n, (z, out) => model.dynamic.residual(z, this.#p, steady, out));
  }

  /** The long-run equations that do not hold at y, which includes the auxiliary variables. */
  violated(y: Float64Array, x: Float64Array, p: Float64Array): number[] {
    [this.#x, this.#p] = [x, p];
    const suspects = this.#longRun.violated(y);
    if (suspects.length === 0) return suspects;
    // In y = 0.3 y(-1) + 0.7 y(-2) the terms cancel once time is taken out, and only the dynamic model still shows them.
    const alsoDynamic = this.#violatedInTime(y, (row) => suspects.includes(row));
    return suspects.filter((row) => this.#isTagged[row] || alsoDynamic.includes(row));
  }

  /** The `[dynamic]` equations that the solution of their `[static]` partners misses by more than `tolerance`. */
  inconsistent(
    y: Float64Array,
    x: Float64Array,
    p: Float64Array,
    tolerance: number,
  ): [row: number, residual: number][] {
    if (!this.model.static.equations) return [];
    [this.#x, this.#p] = [x, p];
    return this.#violatedInTime(y, (row) => this.#isTagged[row])
      .map((row): [number, number] => [row, this.#dynamic.residuals[row]])
      .filter(([, residual]) => !(Math.abs(residual) <= tolerance));
  }

  #violatedInTime(y: Float64Array, isAsked: (row: number) => boolean): number[] {
    for (let date = 0; date < 3; date++) this.#z.set(y, date * y.length);
    this.#z.set(this.#x, 3 * y.length);
    return this.#dynamic.violated(this.#z, (row) => !isAsked(row));
  }
}
