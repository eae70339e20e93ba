// The gradient of the log likelihood, by one backward pass. With ρ and the smoothed states of track.ts, and 𝒩 the slope
// of the log determinants in Var z, each period adds (ρρᵀ − 𝒩)/2 to the slope in Ω, and ρ·x̂ᵀ − 𝒩·W·P to that in W.

import { dense, type Dense } from "../linalg/matrix.js";
import type { Tile } from "./arena.js";
import type { KalmanFilter } from "./kalman.js";
import type { FilterInput } from "./system.js";
import type { SlopeSums } from "./tail-means.js";
import { UpdateSlope } from "./update.js";

/** The log likelihood's slopes in each part of a `FilterInput`. */
export class Score {
  readonly byG: Dense;
  readonly bySigma: Float64Array;
  readonly byErrors: Float64Array;
  /** In the means that were taken from the data. */
  readonly byMeans: Float64Array;
  private readonly slope: UpdateSlope;
  private readonly sums: SlopeSums;
  private readonly byA: Tile;
  private readonly byStateNoise: Tile;
  private readonly bySeriesNoise: Tile;
  /** The slope in Var z of a wide start's first period, of which only the measurement errors are the model's. */
  private readonly byWide: Tile;
  private readonly byWideSeries: Tile;
  private readonly byStart: Tile;
  private readonly weight: Tile;
  private readonly covariance: Tile;
  private readonly tall: Tile;
  private readonly byR: Tile;
  private readonly shockSquare: Tile;
  private byDirections = dense(0, 0);

  /** Make it before the filter first runs: it lays out tiles of its own. */
  constructor(private readonly filter: KalmanFilter) {
    const { system, shape } = filter;
    const { arena, n, p } = system;
    const q = shape.shocks;
    this.byG = dense(shape.variables, n + q);
    [this.bySigma, this.byErrors] = [new Float64Array(q * q), new Float64Array(p * p)];
    this.byMeans = new Float64Array(shape.periods * p);
    this.slope = new UpdateSlope(system, filter.update);
    const [byW, byOmega] = [arena.tile(n + p, n), arena.tile(n + p, n + p)];
    [this.sums, this.byA] = [{ byW, byOmega }, byW.part(0, n)];
    [this.byStateNoise, this.bySeriesNoise] = [byOmega.part(0, n, 0, n), byOmega.part(n, p, n, p)];
    this.byWide = arena.tile(n + p, n + p);
    this.byWideSeries = this.byWide.part(n, p, n, p);
    [this.byStart, this.weight, this.covariance] = [arena.tile(n, n), arena.tile(n, n), arena.tile(n, n)];
    [this.tall, this.byR, this.shockSquare] = [arena.tile(n + p, n), arena.tile(n + p, q), arena.tile(q, q)];
  }

  /** Returns the log likelihood. If that is NaN, the slopes mean nothing. */
  compute(input: FilterInput): number {
    const { filter, sums, weight } = this;
    const { system, shape } = filter;
    const { arena } = system;
    const logLikelihood = filter.logLikelihood(input, "history");
    if (Number.isNaN(logLikelihood)) return NaN;
    for (const tile of [sums.byW, sums.byOmega, this.byWide, this.byStart, weight]) arena.clear(tile);
    this.byMeans.fill(0);
    this.byG.data.fill(0);
    if (filter.diffuse) this.byDirections = dense(system.n, filter.regression.size);
    const { stateSlope } = filter.tracks[0];
    stateSlope.fill(0);
    if (filter.head < shape.periods) {
      filter.tail.reverse(this.slope, sums, this.byMeans, stateSlope);
      arena.copy(weight, filter.tail.weight);
    }
    this.#addPeriods(input, filter.head, filter.regression.posterior(), 1);
    if (shape.presample > 0) {
      stateSlope.fill(0);
      arena.clear(weight);
      this.#addPeriods(input, shape.presample, filter.presamplePosterior, -1);
    }
    this.#throughStart(input);
    this.#throughSystem();
    return logLikelihood;
  }

  /** The score is the expected score given δ: that at its estimate, and a run on zeros for each column of its spread. */
  #addPeriods({ deviations }: FilterInput, periods: number, posterior: readonly Float64Array[], sign: number): void {
    const { filter } = this;
    const { n, p } = filter.system;
    for (const [k, delta] of posterior.entries()) {
      const track = filter.tracks[k];
      if (k > 0) track.stateSlope.fill(0);
      if (filter.diffuse) filter.rerun(track, delta, k === 0 ? deviations : undefined, periods);
      for (let t = periods - 1; t >= 0; t--) {
        track.backward(t);
        const row = t * (n + p);
        this.#addOuter(this.sums.byW, track.slopes, row, track.smoothed, t * n, sign);
        this.#addOuter(this.#noiseSum(t), track.slopes, row, track.slopes, row, sign / 2);
        if (k === 0) for (let i = 0; i < p; i++) this.byMeans[t * p + i] += sign * track.slopes[row + n + i];
      }
      this.#addOuter(this.byStart, track.stateSlope, 0, track.stateSlope, 0, sign / 2);
      for (let i = 0; i < n; i++)
        for (let j = 0; j < delta.length; j++)
          this.byDirections.data[i * delta.length + j] += sign * track.stateSlope[i] * delta[j];
    }
    this.#addDeterminants(periods, sign);
  }

  #noiseSum(t: number): Tile {
    return t === 0 && this.filter.shape.start === "wide" ? this.byWide : this.sums.byOmega;
  }

  #addOuter(
    { at, rows, cols }: Tile,
    x: Float64Array,
    xAt: number,
    y: Float64Array,
    yAt: number,
    factor: number,
  ): void {
    const { heap } = this.filter.system.arena;
    for (let i = 0; i < rows; i++) {
      const scale = factor * x[xAt + i];
      for (let j = 0; j < cols; j++) heap[at++] += scale * y[yAt + j];
    }
  }

  #addDeterminants(periods: number, sign: number): void {
    const { system, update, stored } = this.filter;
    const { arena, n, p, w, wTransposed } = system;
    const { slope, weight, tall, covariance } = this;
    for (let t = periods - 1; t >= 0; t--) {
      arena.load(update.whitener, stored.whiteners, t * p * p);
      arena.load(update.gain, stored.gains, t * p * n);
      arena.load(covariance, stored.covariances, t * n * n);
      slope.compute(weight, 1);
      arena.add(this.#noiseSum(t), slope.joint, -sign / 2);
      arena.product(tall, slope.joint, w);
      arena.addProduct(this.sums.byW, tall, covariance, -sign);
      arena.product(weight, wTransposed, tall);
    }
    arena.add(this.byStart, weight, -sign / 2);
  }

  #throughStart(input: FilterInput): void {
    const { system, shape, diffuse, stored, stationary } = this.filter;
    const { arena, n, a } = system;
    const { byStart, covariance, weight, sums } = this;
    if (shape.start === "stationary") {
      stationary.solve(byStart, a.t);
      arena.add(this.byStateNoise, byStart);
      arena.load(covariance, stored.covariances);
      arena.product(weight, byStart, a);
      arena.addProduct(this.byA, weight, covariance);
      arena.addProduct(this.byA, weight, covariance);
    }
    if (!diffuse) return;
    // Its routines use the heap, so the sums wait outside.
    const tiles = [byStart, sums.byW, sums.byOmega];
    const kept = tiles.map(({ rows, cols }) => dense(rows, cols));
    tiles.forEach((tile, k) => arena.store(tile, kept[k].data));
    kept[0] = diffuse.reverse(dense(n, n, kept[0].data), this.byDirections, this.byG);
    system.load(input);
    tiles.forEach((tile, k) => arena.load(tile, kept[k].data));
    arena.clear(this.byWide);
    arena.add(this.byStateNoise, byStart);
  }

  #throughSystem(): void {
    const { arena, n, rows, r, rSigma } = this.filter.system;
    const { byG, byR, sums } = this;
    const { heap } = arena;
    arena.symmetrize(sums.byOmega);
    arena.product(byR, sums.byOmega, r);
    arena.product(this.shockSquare, r.t, byR);
    arena.store(this.shockSquare, this.bySigma);
    arena.add(this.byWideSeries, this.bySeriesNoise);
    arena.store(this.byWideSeries, this.byErrors);
    arena.product(byR, sums.byOmega, rSigma);
    for (let i = 0; i < rows.length; i++) {
      const to = rows[i] * byG.cols;
      for (let j = 0; j < n; j++) byG.data[to + j] += heap[sums.byW.at + i * n + j];
      for (let j = 0; j < byR.cols; j++) byG.data[to + n + j] += 2 * heap[byR.at + i * byR.cols + j];
    }
  }
}
