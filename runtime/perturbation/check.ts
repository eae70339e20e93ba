// The last check of a rule of any order. The economy is moved along one arbitrary direction of its states and shocks,
// and at each order of that move the equations must hold. All is in the author's units, from a Jacobian of its own.

import type { LinearRule } from "../analysis/linear-rule.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import { maxAbs } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { equationLabel } from "./failures.js";

/** The largest residual, as a share of its equation's terms. Solvers reach 1e-10 or better. */
const TOLERANCE = 1e-6;
/** A variable that does not move still has the rounding of its level, and of the variable that moves most. */
const SHARE_OF_LEVEL = 1e-3;
const SHARE_OF_LARGEST = 1e-5;

export class RuleCheck {
  /** The move of the states and shocks. */
  readonly direction: Float64Array;
  /** What it does to the point of the dynamic model, at first order. */
  readonly move: Float64Array;
  private readonly shares: Float64Array;
  private readonly point: Float64Array;
  readonly #steady: Float64Array;
  readonly #today: Float64Array;
  readonly #tomorrow: Float64Array;
  private readonly states: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly columns: Int32Array;

  constructor(private readonly model: Model) {
    const n = model.equations.length;
    this.states = new Float64Array(model.timing.backward.length);
    this.direction = new Float64Array(this.states.length + model.shocks.length);
    this.shares = this.direction.map((_, j) => (j % 2 === 0 ? 1 : -1) * (1 + Math.sin((j + 1) ** 2) / 2));
    this.point = new Float64Array(3 * n + model.shocks.length);
    this.#steady = this.point.subarray(2 * n);
    this.move = this.point.slice();
    [this.#today, this.#tomorrow] = [this.move.subarray(n, 2 * n), this.move.subarray(2 * n, 3 * n)];
    this.columns = Int32Array.from(model.dynamic.sparsity.flat());
    this.jacobian = new Float64Array(this.columns.length);
  }

  /** Throws unless the first-order rule satisfies the equations around this point. */
  requireFirstOrder({ y, x, p }: Point, { g, states: lagged }: LinearRule): void {
    const { point, move, direction, shares, states } = this;
    const n = y.length;
    for (let i = 0; i < n; i++) point[i] = point[n + i] = point[2 * n + i] = y[i];
    for (let j = 0; j < x.length; j++) point[3 * n + j] = x[j];
    this.model.dynamic.jacobian(point, p, this.#steady, this.jacobian);
    for (let j = 0; j < lagged.length; j++)
      direction[j] = move[lagged[j]] = shares[j] * Math.max(1, Math.abs(y[lagged[j]]));
    for (let j = 0; j < x.length; j++) direction[lagged.length + j] = move[3 * n + j] = shares[lagged.length + j];
    applyTo(this.#today, g, direction);
    for (let j = 0; j < lagged.length; j++) states[j] = this.#today[lagged[j]];
    applyTo(this.#tomorrow, g, states);
    this.requireBalance(1, move);
  }

  /** Throws unless J·z + curvature = 0. `sizes` are those of the terms that make up each equation's curvature. */
  requireBalance(order: number, z: Float64Array, curvature?: { sums: Float64Array; sizes: Float64Array }): void {
    const { model, jacobian, columns, point, move } = this;
    const { sparsity } = model.dynamic;
    const floor = SHARE_OF_LARGEST * maxAbs(z);
    for (let row = 0, k = 0; row < sparsity.length; row++) {
      let sum = curvature ? curvature.sums[row] : 0;
      let size = curvature ? curvature.sizes[row] : 0;
      for (const end = k + sparsity[row].length; k < end; k++) {
        const column = columns[k];
        const level = SHARE_OF_LEVEL * Math.max(1, Math.abs(point[column]));
        sum += jacobian[k] * z[column];
        size +=
          Math.abs(jacobian[k]) * (Math.abs(z[column]) + (curvature ? Math.abs(move[column]) : 0) + level + floor);
      }
      if (Math.abs(sum) <= TOLERANCE * size) continue;
      const share = (Math.abs(sum) / size).toPrecision(2);
      const message = `The terms of order ${order} that were found miss equation ${equationLabel(model, row)} by ${share} of its size.`;
      throw new SaddlepathError("no-convergence", message, {
        at: model.equations[row],
        hint: "The model is close to singular, or to the edge of determinacy.",
      });
    }
  }
}
