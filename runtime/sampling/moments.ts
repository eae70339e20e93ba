import { dense, type Dense } from "../linalg/matrix.js";

/** The mean and the covariance of points that come one by one, by Welford's updates. */
export class RunningMoments {
  count = 0;
  readonly mean: Float64Array;
  private readonly squares: Float64Array;
  private readonly gap: Float64Array;

  constructor(size: number) {
    [this.mean, this.gap, this.squares] = [size, size, size * size].map((length) => new Float64Array(length));
  }

  add(x: Float64Array, times = 1): void {
    const { mean, gap, squares } = this;
    const weight = (times * this.count) / (this.count += times);
    for (let i = 0; i < x.length; i++) {
      gap[i] = x[i] - mean[i];
      mean[i] += (times * gap[i]) / this.count;
      for (let j = 0, k = i * x.length; j <= i; j++) squares[k++] += weight * gap[i] * gap[j];
    }
  }

  covariance(): Dense {
    const n = this.mean.length;
    const lower = (i: number, j: number): number => this.squares[Math.max(i, j) * n + Math.min(i, j)];
    return dense(
      n,
      n,
      this.squares.map((_, k) => lower(Math.floor(k / n), k % n) / (this.count - 1)),
    );
  }
}
