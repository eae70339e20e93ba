import type { Model } from "../../core/model.js";
import { dense, transposeInto, type Dense } from "../../linalg/matrix.js";
import { multiplyInto, multiplyTransposedInto } from "../../linalg/multiply.js";
import { packedSize } from "../../linalg/symmetric.js";
import { rowOf, takeRows } from "../../linalg/views.js";

/** How the model's arguments z = (y(-1), y, y(+1), u) move with s = (y⁻, u) and with next period's shocks u′. */
export class Composition {
  readonly n: number;
  readonly states: number;
  /** The length of s. */
  readonly inputs: number;
  /** z_s, a row for each column of the model. */
  private readonly slopes: Dense;
  private readonly slopeRows: Float64Array[];
  /** h = ∂y⁻′/∂s, and its transpose. */
  readonly h: Dense;
  readonly hTransposed: Dense;
  readonly forwardGy: Dense;
  /** z_u′ = g_u⁺, and g_u⁺·Σ. */
  readonly forwardGu: Dense;
  readonly forwardGuSigma: Dense;
  /** The covariance of the forward variables' surprises, g_u⁺·Σ·g_u⁺ᵀ. */
  readonly surprise: Dense;
  /** The second derivatives of y⁻′ and of y(+1) in s. Only order 3 needs them. */
  readonly backwardSecond: Dense;
  readonly leadSecond: Dense;
  private readonly leadSlopes: Dense;
  private readonly forwardPlaces: Int32Array;

  constructor(
    readonly model: Model,
    order: number,
  ) {
    const { backward, forward } = model.timing;
    const [n, nb, nf, q] = [model.equations.length, backward.length, forward.length, model.shocks.length];
    [this.n, this.states, this.inputs] = [n, nb, nb + q];
    this.slopes = dense(3 * n + q, nb + q);
    this.slopeRows = Array.from({ length: 3 * n + q }, (_, column) => rowOf(this.slopes, column));
    backward.forEach((variable, j) => (this.slopeRows[variable][j] = 1));
    for (let j = 0; j < q; j++) this.slopeRows[3 * n + j][nb + j] = 1;
    this.h = dense(nb, nb + q);
    this.hTransposed = dense(nb + q, nb);
    this.forwardGy = dense(nf, nb);
    this.forwardGu = dense(nf, q);
    this.forwardGuSigma = dense(nf, q);
    this.surprise = dense(nf, nf);
    this.leadSlopes = dense(nf, nb + q);
    const pairs = order > 2 ? packedSize(2, nb + q) : 0;
    this.backwardSecond = dense(nb, pairs);
    this.leadSecond = dense(nf, pairs);
    this.forwardPlaces = new Int32Array(3 * n + q).fill(-1);
    forward.forEach((variable, j) => (this.forwardPlaces[2 * n + variable] = j));
  }

  setFirstOrder(gy: Dense, gu: Dense, sigma: Dense): void {
    const { n, slopeRows } = this;
    const { backward, forward } = this.model.timing;
    for (let i = 0; i < n; i++) {
      slopeRows[n + i].set(rowOf(gy, i));
      slopeRows[n + i].set(rowOf(gu, i), this.states);
    }
    backward.forEach((variable, j) => this.h.data.set(slopeRows[n + variable], j * this.inputs));
    transposeInto(this.hTransposed, this.h);
    multiplyInto(this.leadSlopes, takeRows(this.forwardGy, gy, forward), this.h);
    forward.forEach((variable, j) => slopeRows[2 * n + variable].set(rowOf(this.leadSlopes, j)));
    multiplyInto(this.forwardGuSigma, takeRows(this.forwardGu, gu, forward), sigma);
    multiplyTransposedInto(this.surprise, this.forwardGuSigma, this.forwardGu, 1, 0);
  }

  /** y(+1)_ss = g_y⁺·g_ss⁻ + g_yy⁺(h, h), where the caller has the second term. */
  setSecondOrder(second: Dense, throughStates: Dense): void {
    this.leadSecond.data.set(throughStates.data);
    multiplyInto(
      this.leadSecond,
      this.forwardGy,
      takeRows(this.backwardSecond, second, this.model.timing.backward),
      1,
      1,
    );
  }

  slope(column: number): Float64Array {
    return this.slopeRows[column];
  }

  /** A column's place among the forward variables if it is a lead, and otherwise −1. */
  leadOf(column: number): number {
    return this.forwardPlaces[column];
  }

  /** The variable whose current value a column is, or −1. */
  currentOf(column: number): number {
    return column >= this.n && column < 2 * this.n ? column - this.n : -1;
  }

  /** Cov(z_v, z_w) over next period's shocks. */
  covariance(v: number, w: number): number {
    const i = this.forwardPlaces[v];
    const j = this.forwardPlaces[w];
    return i < 0 || j < 0 ? 0 : this.surprise.data[i * this.surprise.cols + j];
  }
}
