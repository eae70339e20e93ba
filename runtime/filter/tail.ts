// The exact likelihood of periods with no missing value, from a filter with a fixed gain (Huber, 2022). It starts from a
// fixed point P̄ of the covariance recursion, and the rest of the true variance, Δ, enters as a regression effect:
//   −2·log likelihood = T·log det F + Σ eᵀe + log det(I + Δ·S) − sᵀ·(I + Δ·S)⁻¹·Δ·s,
// where s and S are the slope and the information of that filter's log likelihood in its start.

import type { Tile } from "./arena.js";
import { FixedPoint } from "./fixed-point.js";
import { Spans } from "./spans.js";
import { Stabilizer } from "./stabilizer.js";
import type { System } from "./system.js";
import { TailMeans, type SlopeSums } from "./tail-means.js";
import type { Update, UpdateSlope } from "./update.js";

/** The most that an inexact fixed point may change the log likelihood. */
const LARGEST_ERROR = 1e-8;
/** Or, in units of rounding, what the plain recursion would lose too. */
const ROUNDINGS = 64;
/** The two corrections cancel against the other terms, and lose 1e-16 of this. */
const LARGEST_CORRECTION = 1e6;

export class Tail {
  /** Once `reverse` has run: the slope of the log determinants in the states' covariance before the tail. */
  readonly weight: Tile;
  private readonly spans: Spans;
  private readonly fixedPoint: FixedPoint;
  private readonly stabilizer: Stabilizer;
  private readonly means: TailMeans;
  private readonly limit: Tile;
  private readonly drift: Tile;
  private readonly excess: Tile;
  /** The variance of the regression effect, given the data. */
  private readonly unexplained: Tile;
  private readonly spare: Tile;
  private readonly whiteC: Tile;
  private readonly effect: Tile;
  /** (0; F⁻¹C). */
  private readonly seen: Tile;
  private readonly seenSeries: Tile;
  private readonly pull: Tile;
  private readonly byW: Tile;
  private information: Tile;
  private logDeterminant = 0;
  private count = 0;

  constructor(
    private readonly system: System,
    private readonly update: Update,
  ) {
    const { arena, n, p, shape } = system;
    const square = (): Tile => arena.tile(n, n);
    [this.spans, this.fixedPoint] = [new Spans(arena, n, shape.periods), new FixedPoint(arena, n)];
    [this.limit, this.drift, this.excess, this.unexplained] = [square(), square(), square(), square()];
    [this.weight, this.spare, this.information] = [square(), square(), this.spans.single.g];
    [this.whiteC, this.effect] = [arena.tile(p, n), arena.tile(1, n)];
    [this.seen, this.pull, this.byW] = [arena.tile(n + p, n), arena.tile(n + p, n), arena.tile(n + p, n)];
    this.seenSeries = this.seen.part(n, p);
    this.stabilizer = new Stabilizer(arena, n);
    this.means = new TailMeans(system, update, this.spans.single.a, this.whiteC);
  }

  /** −2·log likelihood from period `from` on, without its constant. NaN where this route cannot vouch for it. */
  deviance(data: Float64Array, from: number, mean: Tile, covariance: Tile): number {
    const { arena, shape } = this.system;
    this.count = shape.periods - from;
    this.means.load(data, from);
    // The limit from known states is the cheapest, but its filter explodes if the data do not reveal the shocks.
    arena.clear(this.limit);
    const isSquare = this.system.noises === this.system.p;
    if (this.#findLimit(data, from, isSquare)) {
      const found = this.#deviance(mean, covariance);
      if (!Number.isNaN(found)) return found;
      if (this.stabilizer.correct(this.spans.single, this.count, this.drift)) {
        arena.add(this.limit, this.drift);
        if (this.#spanAtLimit(data, from) && this.#isAtLimit()) return this.#deviance(mean, covariance);
      }
    }
    arena.copy(this.limit, covariance);
    return this.#findLimit(data, from, false) ? this.#deviance(mean, covariance) : NaN;
  }

  /** Adds the tail's part of the log likelihood's slopes, and leaves that in the mean before it in `stateSlope`. */
  reverse(slope: UpdateSlope, sums: SlopeSums, byMeans: Float64Array, stateSlope: Float64Array): void {
    const { arena } = this.system;
    const { information, unexplained, spare, seen, pull, byW } = this;
    this.means.reverse(this.effect, this.limit, sums, byMeans, stateSlope);
    arena.symmetrize(unexplained);
    arena.product(spare, information, unexplained);
    arena.copy(this.weight, information);
    arena.addProduct(this.weight, spare, information, -1);

    // With E = (I; −Kᵀ) and Φ = (0; F⁻¹C): dA = Eᵀ(dW − dJ·Φ), dG = dWᵀΦ + Φᵀ(dW − dJ·Φ) and dH = Eᵀ·dJ·E.
    const single = this.spans.reverse(unexplained);
    slope.compute(single.h, this.count);
    arena.clear(seen);
    arena.product(this.seenSeries, this.update.whitener.t, this.whiteC);
    arena.product(byW, seen, single.g);
    arena.copy(pull, byW);
    arena.addProduct(pull, slope.e, single.a);
    arena.add(byW, pull);
    arena.addProduct(slope.joint, pull, seen.t, -1);
    arena.symmetrize(slope.joint);
    arena.product(pull, slope.joint, this.update.spread);
    arena.add(sums.byW, byW, -0.5);
    arena.add(sums.byW, pull, -1);
    arena.add(sums.byOmega, slope.joint, -0.5);
  }

  /** One period's span around `limit`, with its H in `drift`. */
  #spanAtLimit(data: Float64Array, from: number): boolean {
    const { arena, a, c, p } = this.system;
    const { update, whiteC, drift } = this;
    const { single } = this.spans;
    update.predict(this.limit);
    this.logDeterminant = update.condition(data, from * p);
    if (Number.isNaN(this.logDeterminant)) return false;
    arena.copy(single.a, a);
    arena.addProduct(single.a, update.gain.t, c, -1);
    arena.product(whiteC, update.whitener, c);
    arena.product(single.g, whiteC.t, whiteC);
    arena.copy(drift, update.next);
    arena.add(drift, this.limit, -1);
    return true;
  }

  /** `isThere`: with as many shocks as series, known states stay known, so 0 is a fixed point. */
  #findLimit(data: Float64Array, from: number, isThere: boolean): boolean {
    const { arena } = this.system;
    if (!this.#spanAtLimit(data, from)) return false;
    if (!isThere) {
      if (!this.fixedPoint.settle(this.spans.single, this.drift)) return false;
      arena.add(this.limit, this.drift);
      if (!this.#spanAtLimit(data, from)) return false;
    }
    return this.#isAtLimit() || isThere;
  }

  /** It also finds `information`. */
  #isAtLimit(): boolean {
    const { arena } = this.system;
    const information = (this.information = this.spans.information(this.count));
    const rounding = ROUNDINGS * Number.EPSILON * arena.overlap(this.update.prior, information);
    return arena.overlap(this.drift, information) <= Math.max(LARGEST_ERROR / this.count, rounding);
  }

  #deviance(mean: Tile, covariance: Tile): number {
    const { arena, n } = this.system;
    const { excess, information, spare, unexplained, effect, means } = this;
    arena.copy(excess, covariance);
    arena.add(excess, this.limit, -1);
    const size = arena.overlap(covariance, information) + arena.overlap(this.limit, information);
    if (!(size <= LARGEST_CORRECTION)) return NaN;
    arena.setIdentity(spare);
    arena.addProduct(spare, excess, information);
    arena.copy(unexplained, excess);
    const logDeterminant = arena.solve(spare, unexplained);
    const squares = means.run(mean);
    arena.product(effect, means.startSlope, unexplained.t);
    let explained = 0;
    for (let j = 0; j < n; j++) explained += arena.heap[effect.at + j] * arena.heap[means.startSlope.at + j];
    if (!(Math.abs(explained) <= LARGEST_CORRECTION + (squares - explained))) return NaN;
    return this.count * this.logDeterminant + logDeterminant + squares - explained;
  }
}
