import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { copyOf, dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { equationLabel } from "./failures.js";

/** For each equation, its residual and the entries of its row of the Jacobian. */
export type Linearization = readonly { readonly residual: number; readonly entries: Float64Array }[];

export function jacobianAt(model: Model, point: Point): Linearization {
  const { sparsity, jacobian, residual } = model.dynamic;
  const z = steadyPoint(point);
  const [entries, residuals] = [new Float64Array(sparsity.flat().length), new Float64Array(sparsity.length)];
  jacobian(z, point.p, z.subarray(2 * point.y.length), entries);
  residual(z, point.p, z.subarray(2 * point.y.length), residuals);
  let at = 0;
  return sparsity.map(({ length }, row) => {
    const own = { residual: residuals[row], entries: entries.subarray(at, (at += length)) };
    if (Math.abs(own.residual) + maxAbs(own.entries) < Infinity) return own;
    const message = `Equation ${equationLabel(model, row)} has no finite value or slope at the steady state.`;
    throw new SaddlepathError("not-differentiable", message, { at: model.equations[row] });
  });
}

/** current·y + leads·y(+1) + inputs·(states(-1), shocks) + constants = 0 in deviations, each row with a largest entry of 1. */
export class LinearSystem {
  readonly states: readonly number[];
  readonly current: Dense;
  readonly leads: Dense;
  readonly inputs: Dense;
  readonly constants: Float64Array;
  private total: Dense | undefined;
  private ahead: Dense | undefined;

  constructor(
    { dynamic, timing, shocks }: Model,
    linearization: Linearization,
    rows: readonly number[] = [...linearization.keys()],
  ) {
    const n = linearization.length;
    const states = (this.states = timing.backward);
    [this.current, this.leads] = [dense(rows.length, n), dense(rows.length, n)];
    this.inputs = dense(rows.length, states.length + shocks.length);
    this.constants = Float64Array.from(rows, (row, i) => {
      const { residual, entries } = linearization[row];
      const size = maxAbs(entries) || 1;
      dynamic.sparsity[row].forEach((column, k) => {
        const [matrix, place] =
          column < n
            ? [this.inputs, states.indexOf(column)]
            : column < 3 * n
              ? [column < 2 * n ? this.current : this.leads, column % n]
              : [this.inputs, states.length + column - 3 * n];
        matrix.data[i * matrix.cols + place] = entries[k] / size;
      });
      return residual / size;
    });
  }

  /** The slopes in y, where y(+1) is expected to be a rule's first columns times the states. Valid until the next call. */
  expecting(rule: Dense): Dense {
    const { states, current, leads } = this;
    const total = (this.total ??= copyOf(current));
    if (this.ahead?.cols !== rule.cols) this.ahead = dense(leads.rows, rule.cols);
    const { ahead } = this;
    multiplyInto(ahead, leads, rule);
    total.data.set(current.data);
    for (let i = 0; i < total.rows; i++)
      for (let j = 0; j < states.length; j++) total.data[i * total.cols + states[j]] += ahead.data[i * ahead.cols + j];
    return total;
  }
}
