import { lowerFactor } from "../linalg/cholesky.js";
import { dense, transpose, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { RunningMoments } from "./moments.js";

/** The shares of the tuning at which the shape is renewed. Before the first, draws only find their way. */
const WINDOW_ENDS = [0.1, 0.2, 0.4, 0.85];
/** The earlier shape counts as so many independent draws: for the variances, and for each argument for the correlations. */
const VARIANCE_WEIGHT = 3;
const CORRELATION_WEIGHT = 4;

/** Learns the covariance of the draws in windows, each of which corrects the shape that the one before left. */
export class Shape {
  private moments: RunningMoments;

  /** `worth` is that of one draw, in independent ones. */
  constructor(
    public root: Dense,
    private readonly tuning: number,
    private readonly worth: number,
  ) {
    this.moments = new RunningMoments(root.rows);
  }

  /** True if the shape has changed. */
  learn(draw: number, position: Float64Array): boolean {
    this.moments.add(position);
    const window = WINDOW_ENDS.findIndex((share) => Math.floor(share * this.tuning) === draw + 1);
    if (window < 0) return false;
    const root = window > 0 && this.#blended();
    this.moments = new RunningMoments(position.length);
    if (root) this.root = root;
    return !!root;
  }

  #blended(): Dense | undefined {
    const n = this.root.rows;
    const [old, seen] = [multiply(this.root, transpose(this.root)).data, this.moments.covariance().data];
    const independent = this.moments.count * this.worth;
    const [ofVariance, ofCorrelation] = [VARIANCE_WEIGHT, CORRELATION_WEIGHT * n].map(
      (weight) => independent / (independent + weight),
    );
    const [oldSpread, seenSpread] = [old, seen].map((matrix) =>
      Array.from({ length: n }, (_, i) => Math.sqrt(matrix[i * (n + 1)])),
    );
    const spread = oldSpread.map((before, i) => before * (seenSpread[i] / before) ** ofVariance);
    const blend = old.map((before, k) => {
      const [i, j] = [Math.floor(k / n), k % n];
      const correlation =
        ((1 - ofCorrelation) * before) / (oldSpread[i] * oldSpread[j]) +
        (ofCorrelation * seen[k]) / (seenSpread[i] * seenSpread[j]);
      return correlation * spread[i] * spread[j];
    });
    return lowerFactor(dense(n, n, blend));
  }
}
