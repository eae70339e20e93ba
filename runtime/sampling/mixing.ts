// Whether chains have mixed, as in Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).

import { normalQuantile } from "../core/special-functions.js";
import { Autocovariance } from "./autocovariance.js";
import { meanOf, quantileOf, varianceOf } from "./statistics.js";

/** The tails' effective size is that of the quantiles this far from each end. */
const TAIL = 0.05;
/** Half a chain with fewer draws has no variance to speak of. */
const FEWEST_DRAWS = 4;

export interface Mixing {
  /** The larger of the rank-normalized split R-hat and that of the distances from the median. */
  readonly rhat: number;
  readonly effectiveSize: number;
  readonly tailEffectiveSize: number;
}

/** How many of the sorted values are below this one. */
function placeIn(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class MixingCheck {
  private readonly half: number;
  private readonly autocovariance: Autocovariance;
  private readonly work: Float64Array;
  /** By twice the rank, once they are needed. */
  private readonly quantiles: Float64Array;

  constructor(
    private readonly chains: number,
    private readonly length: number,
  ) {
    this.half = Math.floor(length / 2);
    [this.work, this.quantiles] = [new Float64Array(chains * length), new Float64Array(2 * chains * length)];
    this.autocovariance = new Autocovariance(this.half);
  }

  /** `values` are chain after chain. What cannot be told is NaN. */
  of(values: Float64Array, sorted: Float64Array): Mixing {
    if (this.half < FEWEST_DRAWS) return { rhat: NaN, effectiveSize: NaN, tailEffectiveSize: NaN };
    const { work } = this;
    const scores = this.#scores(values, sorted);
    const [rhat, effectiveSize] = [this.#rhat(scores), this.#effectiveSize(scores)];
    const median = quantileOf(sorted, 0.5);
    const tailSizes = [TAIL, 1 - TAIL].map((share) => {
      const end = quantileOf(sorted, share);
      for (let t = 0; t < values.length; t++) work[t] = values[t] <= end ? 1 : 0;
      return this.#effectiveSize(work);
    });
    for (let t = 0; t < values.length; t++) work[t] = Math.abs(values[t] - median);
    const ofDistances = this.#rhat(this.#scores(work, work.toSorted()));
    return { rhat: Math.max(rhat, ofDistances), effectiveSize, tailEffectiveSize: Math.min(...tailSizes) };
  }

  /** Writes to `work` the normal quantiles of the ranks. Equal values share their mean rank. */
  #scores(values: Float64Array, sorted: Float64Array): Float64Array {
    const { work, quantiles } = this;
    for (let t = 0, last = NaN, score = NaN; t < values.length; t++) {
      if (values[t] !== last) {
        last = values[t];
        const first = placeIn(sorted, last);
        let end = first + 1;
        while (sorted[end] === last) end++;
        score = quantiles[first + end] ||= normalQuantile(((first + end + 1) / 2 - 3 / 8) / (values.length + 1 / 4));
      }
      work[t] = score;
    }
    return work;
  }

  /** The halves of the chains, their mean variance, and the variance of all with that between them counted in. */
  #split(values: Float64Array): { halves: Float64Array[]; means: number[]; within: number; overall: number } {
    const { half, length } = this;
    const halves = Array.from({ length: 2 * this.chains }, (_, k) => {
      const from = (k >> 1) * length + (k % 2) * (length - half);
      return values.subarray(from, from + half);
    });
    const means = halves.map(meanOf);
    const within = meanOf(halves.map(varianceOf));
    return { halves, means, within, overall: (within * (half - 1)) / half + varianceOf(means) };
  }

  #rhat(values: Float64Array): number {
    const { within, overall } = this.#split(values);
    return Math.sqrt(overall / within);
  }

  /** Autocorrelations are summed in pairs while those are positive, and made to fall, as Geyer does. */
  #effectiveSize(values: Float64Array): number {
    const { halves, means, within, overall } = this.#split(values);
    const covariances = this.autocovariance.of(halves, means);
    const correlation = (lag: number): number => (lag === 0 ? 1 : 1 - (within - covariances[lag]) / overall);
    let time = -1;
    for (let lag = 0, last = Infinity; lag + 1 < this.half; lag += 2) {
      last = Math.min(last, correlation(lag) + correlation(lag + 1));
      if (last <= 0) break;
      time += 2 * last;
    }
    const count = halves.length * this.half;
    return count / Math.max(time, 1 / Math.log10(count));
  }
}
