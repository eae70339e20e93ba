// The likelihood: period by period while values are missing or the start is special, and then by tail.ts.

import { maxAbs } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { Arena, type Tile } from "./arena.js";
import { DiffuseStart } from "./diffuse-start.js";
import { Regression } from "./regression.js";
import { StationaryCovariance } from "./stationary.js";
import { System, type FilterInput, type FilterShape } from "./system.js";
import { Tail } from "./tail.js";
import { Gains, Track } from "./track.js";
import { Update } from "./update.js";

const LOG_TWO_PI = Math.log(2 * Math.PI);
/** Fewer periods are quicker one by one. After a refusal, the tail is tried again so many later, then twice as many. */
const SHORTEST_TAIL = 8;

/** `history` keeps what a backward pass needs. `whole` also goes period by period to the end. */
export type Keeping = "nothing" | "history" | "whole";

/** Why the last run gave no likelihood. */
export type FilterFailure =
  | { readonly cause: "start" }
  /** `weights` are those of the earlier series of that period, in what this one's forecast error equals. */
  | { readonly cause: "singular"; readonly series: number; readonly period: number; readonly weights: Float64Array };

export class KalmanFilter {
  readonly system: System;
  readonly update: Update;
  readonly stored: Gains;
  readonly tail: Tail;
  readonly stationary: StationaryCovariance;
  /** The data's track, and then one for each diffuse direction. */
  readonly tracks: Track[] = [];
  regression = new Regression(0);
  diffuse: DiffuseStart | undefined;
  /** The regression's posterior at the end of the presample, for a backward pass. */
  presamplePosterior: Float64Array[] = [];
  /** The periods that went one by one. */
  head = 0;
  private readonly covariance: Tile;
  private readonly mean: Tile;
  private loadings = new Float64Array(0);
  private isStarted = false;

  constructor(readonly shape: FilterShape) {
    const arena = new Arena();
    const system = (this.system = new System(arena, shape));
    this.update = new Update(system);
    this.stored = new Gains(system);
    this.tail = new Tail(system, this.update);
    this.stationary = new StationaryCovariance(arena, system.n);
    [this.covariance, this.mean] = [arena.tile(system.n, system.n), arena.tile(1, system.n)];
  }

  /** NaN if there is none; `failure` then says why. `onPeriod` must leave the heap alone. */
  logLikelihood(input: FilterInput, keeping: Keeping = "nothing", onPeriod?: (t: number) => void): number {
    const { periods, presample } = this.shape;
    const { deviations } = input;
    const { n, p } = this.system;
    if (keeping !== "nothing" && this.stored.covariances.length === 0)
      this.stored.covariances = new Float64Array(periods * n * n);
    if (!(this.isStarted = this.#start(input))) return NaN;
    const { regression } = this;
    let lastGap = deviations.length - 1;
    while (lastGap >= 0 && !Number.isNaN(deviations[lastGap])) lastGap--;
    const isPlain = keeping === "whole" || (keeping === "history" && regression.size > 0);
    let nextTry = isPlain ? periods : Math.max(1, presample, Math.floor(lastGap / p) + 1);
    let wait = SHORTEST_TAIL;
    let sum = 0;
    let trained = 0;
    for (let t = (this.head = 0); t < periods; this.head = ++t) {
      if (t === presample) {
        trained = sum + regression.deviance();
        if (keeping === "history") this.presamplePosterior = regression.posterior();
      }
      if (t >= nextTry && periods - t >= SHORTEST_TAIL && regression.rank === regression.size) {
        const rest = this.#tryTail(deviations, t);
        if (!Number.isNaN(rest)) {
          sum += rest + (periods - t) * p * LOG_TWO_PI;
          break;
        }
        nextTry = t + wait;
        wait *= 2;
      }
      sum += this.#advance(input, t, keeping);
      if (Number.isNaN(sum)) return NaN;
      onPeriod?.(t);
    }
    return -(sum + regression.deviance() - trained) / 2;
  }

  /** Ask at once, while the heap holds the run. */
  failure(): FilterFailure {
    const { arena, n, p } = this.system;
    const { dependent: series, joint, whitener } = this.update;
    if (!this.isStarted || !Number.isFinite(this.update.varianceOf(series))) return { cause: "start" };
    const { heap } = arena;
    const weights = new Float64Array(series);
    for (let j = 0; j < series; j++) {
      let share = 0;
      for (let k = 0; k <= j; k++)
        share += heap[whitener.at + j * p + k] * heap[joint.at + (n + series) * joint.down + n + k];
      for (let k = 0; k <= j; k++) weights[k] += share * heap[whitener.at + j * p + k];
    }
    const own = Math.sqrt(Math.abs(this.update.varianceOf(series)));
    const scaled = weights.map((weight, k) => (weight * Math.sqrt(this.update.varianceOf(k))) / own || 0);
    return { cause: "singular", series, period: this.head, weights: scaled };
  }

  /** Runs a track from U·δ over the first periods. */
  rerun(track: Track, delta: Float64Array, data: Float64Array | undefined, periods: number): void {
    if (this.diffuse) applyTo(track.filtered.subarray(0, this.system.n), this.diffuse.directions, delta);
    for (let t = 0; t < periods; t++) track.forward(t, data);
  }

  #start(input: FilterInput): boolean {
    const { system, shape, covariance, tracks } = this;
    const { arena, n } = system;
    const diffuse = (this.diffuse = shape.start === "diffuse" ? new DiffuseStart(input, shape.states) : undefined);
    const size = diffuse?.directions.cols ?? 0;
    if (size !== this.regression.size)
      [this.regression, this.loadings] = [new Regression(size), new Float64Array(size)];
    this.regression.reset();
    while (tracks.length <= size) tracks.push(new Track(this.stored, shape.periods));
    for (let k = 0; k <= size; k++)
      for (let j = 0; j < n; j++) tracks[k].filtered[j] = k === 0 ? 0 : diffuse!.directions.data[j * size + k - 1];
    system.load(input);
    arena.store(system.w, this.stored.w);
    if (diffuse) arena.load(covariance, diffuse.covariance.data);
    else if (shape.start === "wide") arena.clear(covariance);
    else {
      arena.copy(covariance, system.stateNoise);
      return this.stationary.solve(covariance, system.a);
    }
    return !diffuse || Number.isFinite(maxAbs(diffuse.directions.data) + maxAbs(diffuse.covariance.data));
  }

  /** Returns the period's part of −2·log likelihood, but for what the regression holds. */
  #advance({ deviations, errors }: FilterInput, t: number, keeping: Keeping): number {
    const { system, update, stored, covariance, tracks, regression, loadings } = this;
    const { arena, n, p } = system;
    if (keeping !== "nothing") arena.store(covariance, stored.covariances, t * n * n);
    if (t === 0 && this.shape.start === "wide") system.loadWide(update.joint, errors);
    else update.predict(covariance);
    if (t === 0) for (let i = 0; i < p; i++) update.firstVariances[i] = update.varianceOf(i);
    let sum = update.condition(deviations, t * p);
    if (Number.isNaN(sum)) return NaN;
    arena.copy(covariance, update.next);
    arena.store(update.whitener, stored.whiteners, t * p * p);
    arena.store(update.gain, stored.gains, t * p * n);
    for (let k = 0; k <= regression.size; k++) tracks[k].forward(t, k === 0 ? deviations : undefined);
    for (let i = 0, at = t * p; i < p; i++, at++) {
      if (Number.isNaN(deviations[at])) continue;
      for (let k = 0; k < regression.size; k++) loadings[k] = tracks[k + 1].errors[at];
      regression.add(tracks[0].errors[at], loadings, stored.whiteners[at * p + i]);
      sum += LOG_TWO_PI;
    }
    return sum;
  }

  /** Once δ is known in all directions, its posterior becomes part of the states' mean and covariance. */
  #tryTail(deviations: Float64Array, t: number): number {
    const { system, mean, tracks, regression, tail } = this;
    const { arena, n } = system;
    const { heap } = arena;
    // The tail's own result goes there only later.
    const covariance = tail.weight;
    arena.load(mean, tracks[0].filtered, t * n);
    arena.copy(covariance, this.covariance);
    if (regression.size > 0) {
      const [shift, ...spreads] = regression
        .posterior()
        .map((delta) =>
          new Float64Array(n).map((_, j) =>
            delta.reduce((sum, d, k) => sum + d * tracks[k + 1].filtered[t * n + j], 0),
          ),
        );
      shift.forEach((value, j) => (heap[mean.at + j] += value));
      for (const spread of spreads)
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n; j++) heap[covariance.at + i * n + j] += spread[i] * spread[j];
    }
    return tail.deviance(deviations, t, mean, covariance);
  }
}
