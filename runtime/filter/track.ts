// The recursions for means, over periods whose gains are stored.

import type { System } from "./system.js";

/** What the covariance recursion leaves of each period, off the heap. */
export class Gains {
  readonly n: number;
  readonly p: number;
  readonly w: Float64Array;
  readonly whiteners: Float64Array;
  readonly gains: Float64Array;
  /** Var x(-1) given the earlier periods; kept only for a backward pass. */
  covariances = new Float64Array(0);

  constructor({ n, p, shape }: System) {
    [this.n, this.p] = [n, p];
    this.w = new Float64Array((n + p) * n);
    this.whiteners = new Float64Array(shape.periods * p * p);
    this.gains = new Float64Array(shape.periods * p * n);
  }
}

/** One run of the means: on the data, or on zeros, to find what a move of the start does. Rows are periods. */
export class Track {
  /** E x(-1) given the earlier periods; row 0 is the start. */
  readonly filtered: Float64Array;
  /** Whitened forecast errors. */
  readonly errors: Float64Array;
  /** ρ, the slope of the log likelihood in the mean of z. The expected noise, given all data, is Ω·ρ. */
  readonly slopes: Float64Array;
  /** E x(-1) given all data. */
  readonly smoothed: Float64Array;
  /** The slope in the mean of the states, at the period that the backward pass has reached. */
  readonly stateSlope: Float64Array;
  private readonly surprise: Float64Array;

  constructor(
    private readonly stored: Gains,
    periods: number,
  ) {
    const { n, p } = stored;
    [this.filtered, this.smoothed] = [new Float64Array((periods + 1) * n), new Float64Array(periods * n)];
    [this.errors, this.slopes] = [new Float64Array(periods * p), new Float64Array(periods * (n + p))];
    [this.stateSlope, this.surprise] = [new Float64Array(n), new Float64Array(p)];
  }

  forward(t: number, data: Float64Array | undefined): void {
    const { n, p, w, whiteners, gains } = this.stored;
    const { filtered, surprise } = this;
    const before = t * n;
    const after = before + n;
    for (let i = 0, k = 0; i < n + p; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += w[k++] * filtered[before + j];
      if (i < n) filtered[after + i] = sum;
      else surprise[i - n] = (data ? data[t * p + i - n] || 0 : 0) - sum;
    }
    for (let i = 0; i < p; i++) {
      let sum = 0;
      for (let j = 0, k = (t * p + i) * p; j <= i; j++) sum += whiteners[k++] * surprise[j];
      this.errors[t * p + i] = sum;
      for (let j = 0, k = (t * p + i) * n; j < n; j++) filtered[after + j] += gains[k++] * surprise[i];
    }
  }

  /** Takes `stateSlope` from the end of period t to its start. */
  backward(t: number): void {
    const { n, p, w, whiteners, gains, covariances } = this.stored;
    const { slopes, stateSlope, errors } = this;
    const row = t * (n + p);
    for (let j = 0; j < n; j++) slopes[row + j] = stateSlope[j];
    for (let i = 0; i < p; i++) {
      let sum = 0;
      for (let j = i; j < p; j++) sum += whiteners[(t * p + j) * p + i] * errors[t * p + j];
      for (let j = 0, k = (t * p + i) * n; j < n; j++) sum -= gains[k++] * stateSlope[j];
      slopes[row + n + i] = sum;
    }
    stateSlope.fill(0);
    for (let i = 0, k = 0; i < n + p; i++) for (let j = 0; j < n; j++) stateSlope[j] += w[k++] * slopes[row + i];
    for (let i = 0, k = t * n * n; i < n; i++) {
      let sum = this.filtered[t * n + i];
      for (let j = 0; j < n; j++) sum += covariances[k++] * stateSlope[j];
      this.smoothed[t * n + i] = sum;
    }
  }
}
