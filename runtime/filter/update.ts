// One period of the covariance recursion, and its derivative.

import type { Tile } from "./arena.js";
import type { System } from "./system.js";

/** A series with less of its forecast variance left, once the earlier series are known, is a combination of them. */
const LEAST_OWN_SHARE = 1e-10;
/** The past may explain a series too. What is left then is the rounding of its variance in the first period. */
const ROUNDING_SHARE = 1e-13;

/** From J = Var z = (M, G; Gᵀ, F) to what observing y tells of x. A missing series has zeros in both results. */
export class Update {
  readonly joint: Tile;
  readonly prior: Tile;
  /** The lower triangular matrix that turns forecast errors into independent ones of variance 1. */
  readonly whitener: Tile;
  /** Kᵀ = F⁻¹Gᵀ. */
  readonly gain: Tile;
  /** M − G·F⁻¹·Gᵀ. */
  readonly next: Tile;
  /** W·P. */
  readonly spread: Tile;
  /** Of each series in the first period. */
  readonly firstVariances: Float64Array;
  /** The series at which the last `condition` failed. */
  dependent = -1;
  private readonly cross: Tile;
  private readonly whiteCross: Tile;
  private readonly factor: Float64Array;

  constructor(private readonly system: System) {
    const { arena, n, p } = system;
    this.joint = arena.tile(n + p, n + p);
    [this.prior, this.cross] = [this.joint.part(0, n, 0, n), this.joint.part(n, p, 0, n)];
    [this.whitener, this.gain, this.whiteCross] = [arena.tile(p, p), arena.tile(p, n), arena.tile(p, n)];
    [this.next, this.spread] = [arena.tile(n, n), arena.tile(n + p, n)];
    this.firstVariances = new Float64Array(p);
    this.factor = new Float64Array(p);
  }

  /** J = W·P·Wᵀ + Ω. */
  predict(covariance: Tile): void {
    const { arena, w, wTransposed, omega } = this.system;
    arena.product(this.spread, w, covariance);
    arena.copy(this.joint, omega);
    arena.addProduct(this.joint, this.spread, wTransposed);
  }

  varianceOf(series: number): number {
    const { arena, n } = this.system;
    return arena.heap[this.joint.at + (n + series) * (this.joint.down + 1)];
  }

  /** Returns log det F, or NaN if F is singular. The period's data start at `from`, and only tell what is missing. */
  condition(data: Float64Array, from: number): number {
    const { arena } = this.system;
    const { whitener, whiteCross, next } = this;
    const logDeterminant = this.#whiten(data, from);
    if (Number.isNaN(logDeterminant)) return NaN;
    arena.product(whiteCross, whitener, this.cross);
    arena.product(this.gain, whitener.t, whiteCross);
    arena.copy(next, this.prior);
    arena.addProduct(next, whiteCross.t, whiteCross, -1);
    arena.symmetrize(next);
    return logDeterminant;
  }

  /** Cholesky's factor of F and its inverse, row by row. */
  #whiten(data: Float64Array, from: number): number {
    const { arena, n, p } = this.system;
    const { heap } = arena;
    const { joint, factor } = this;
    const inverse = this.whitener.at;
    let logDeterminant = 0;
    arena.clear(this.whitener);
    for (let i = 0; i < p; i++) {
      if (Number.isNaN(data[from + i])) continue;
      const row = joint.at + (n + i) * joint.down + n;
      let pivot = heap[row + i];
      for (let j = 0; j < i; j++) {
        let sum = 0;
        for (let k = 0; k <= j; k++) sum += heap[inverse + j * p + k] * heap[row + k];
        factor[j] = sum;
        pivot -= sum * sum;
      }
      if (!(pivot > LEAST_OWN_SHARE * heap[row + i] + ROUNDING_SHARE * this.firstVariances[i] && pivot < Infinity)) {
        this.dependent = i;
        return NaN;
      }
      const scale = 1 / Math.sqrt(pivot);
      for (let k = 0; k < i; k++) {
        let sum = 0;
        for (let j = k; j < i; j++) sum -= factor[j] * heap[inverse + j * p + k];
        heap[inverse + i * p + k] = sum * scale;
      }
      heap[inverse + i * p + i] = scale;
      logDeterminant += Math.log(pivot);
    }
    return logDeterminant;
  }
}

/** The derivative by J of count·log det F + ⟨N, next⟩, which is count·(0, 0; 0, F⁻¹) + E·N·Eᵀ for E = (I; −Kᵀ). */
export class UpdateSlope {
  readonly e: Tile;
  readonly joint: Tile;
  private readonly eTop: Tile;
  private readonly eBottom: Tile;
  private readonly weighted: Tile;
  private readonly series: Tile;
  private readonly precision: Tile;

  constructor(
    private readonly system: System,
    private readonly update: Update,
  ) {
    const { arena, n, p } = system;
    [this.e, this.weighted, this.joint] = [arena.tile(n + p, n), arena.tile(n + p, n), arena.tile(n + p, n + p)];
    [this.eTop, this.eBottom] = [this.e.part(0, n), this.e.part(n, p)];
    [this.series, this.precision] = [this.joint.part(n, p, n, p), arena.tile(p, p)];
  }

  /** At the update's present gain and whitener. */
  compute(weight: Tile, count: number): void {
    const { arena } = this.system;
    const { whitener, gain } = this.update;
    arena.setIdentity(this.eTop);
    arena.clear(this.eBottom);
    arena.add(this.eBottom, gain, -1);
    arena.product(this.weighted, this.e, weight);
    arena.product(this.joint, this.weighted, this.e.t);
    arena.product(this.precision, whitener.t, whitener);
    arena.add(this.series, this.precision, count);
  }
}
