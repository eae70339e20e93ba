// The model as the filter sees it. With n states x and p observed series y, both as deviations from their means,
//   z = (x, y) = W·x(-1) + w,   W = (A; C),   w = R·u + (0, measurement errors),   Var w = Ω.

import type { Dense } from "../linalg/matrix.js";
import type { Arena, Tile } from "./arena.js";

/** How the filter starts: from the unconditional variance, from a wide one, or with no knowledge of the unit roots. */
export type Start = "stationary" | "wide" | "diffuse";

/** What stays the same from one set of parameters to the next. */
export interface FilterShape {
  readonly variables: number;
  readonly shocks: number;
  /** Both as indices of variables. */
  readonly states: readonly number[];
  readonly observed: readonly number[];
  readonly periods: number;
  /** The first periods, which only train the filter. */
  readonly presample: number;
  readonly start: Start;
}

export interface FilterInput {
  /** [g_y g_u], for all variables. */
  readonly g: Dense;
  /** The covariances of the shocks, and of the measurement errors. */
  readonly sigma: Float64Array;
  readonly errors: Float64Array;
  /** The data less their means, period by period; NaN where missing. */
  readonly deviations: Float64Array;
}

/** Harvey and Phillips's variance for a wide start. */
export const WIDE_VARIANCE = 10;

export class System {
  readonly n: number;
  readonly p: number;
  /** The variable behind each entry of z. */
  readonly rows: readonly number[];
  readonly w: Tile;
  readonly a: Tile;
  readonly c: Tile;
  /** Wᵀ, stored by its own rows. */
  readonly wTransposed: Tile;
  readonly r: Tile;
  readonly rSigma: Tile;
  readonly omega: Tile;
  /** Its parts for the states and for the observed series. */
  readonly stateNoise: Tile;
  readonly seriesNoise: Tile;
  /** The number of shocks and measurement errors that have a variance. */
  noises = 0;
  private readonly sigma: Tile;

  constructor(
    readonly arena: Arena,
    readonly shape: FilterShape,
  ) {
    const [n, p, q] = [shape.states.length, shape.observed.length, shape.shocks];
    [this.n, this.p, this.rows] = [n, p, [...shape.states, ...shape.observed]];
    this.w = arena.tile(n + p, n);
    [this.a, this.c] = [this.w.part(0, n), this.w.part(n, p)];
    this.wTransposed = arena.tile(n, n + p);
    [this.r, this.rSigma, this.sigma] = [arena.tile(n + p, q), arena.tile(n + p, q), arena.tile(q, q)];
    this.omega = arena.tile(n + p, n + p);
    [this.stateNoise, this.seriesNoise] = [this.omega.part(0, n, 0, n), this.omega.part(n, p, n, p)];
  }

  /** Opens the arena. */
  load({ g, sigma, errors }: FilterInput): void {
    const { arena, n, p, rows, w, r } = this;
    const q = r.cols;
    arena.open();
    const { heap } = arena;
    for (let i = 0; i < rows.length; i++) {
      const from = rows[i] * g.cols;
      for (let j = 0; j < n; j++) heap[w.at + i * n + j] = g.data[from + j];
      for (let j = 0; j < q; j++) heap[r.at + i * q + j] = g.data[from + n + j];
    }
    arena.copy(this.wTransposed, w.t);
    arena.load(this.sigma, sigma);
    arena.product(this.rSigma, r, this.sigma);
    arena.product(this.omega, this.rSigma, r.t);
    this.#addErrors(this.omega, errors);
    this.noises = 0;
    for (let j = 0; j < q; j++) if (sigma[j * (q + 1)] > 0) this.noises++;
    for (let j = 0; j < p; j++) if (errors[j * (p + 1)] > 0) this.noises++;
  }

  /** Var z in the first period of a wide start, where all variables are independent. */
  loadWide(joint: Tile, errors: Float64Array): void {
    const { rows, arena } = this;
    for (let i = 0; i < rows.length; i++)
      for (let j = 0; j < rows.length; j++)
        arena.heap[joint.at + i * joint.down + j] = rows[i] === rows[j] ? WIDE_VARIANCE : 0;
    this.#addErrors(joint, errors);
  }

  #addErrors({ at, down }: Tile, errors: Float64Array): void {
    const { n, p, arena } = this;
    for (let i = 0; i < p; i++)
      for (let j = 0; j < p; j++) arena.heap[at + (n + i) * down + n + j] += errors[i * p + j];
  }
}
