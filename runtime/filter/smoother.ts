// The smoother. All that it reports of a period is one vector: the variables, the shocks and the measurement errors.

import { pickRows } from "../analysis/linear-rule.js";
import { copyOf, dense, identity, transpose, type Dense } from "../linalg/matrix.js";
import { addRowProducts, applyTo, multiply, multiplyInto, multiplyTransposedInto } from "../linalg/multiply.js";
import { rowOf, viewOf } from "../linalg/views.js";
import { KalmanFilter } from "./kalman.js";
import { WIDE_VARIANCE, type FilterInput, type FilterShape } from "./system.js";
import type { Track } from "./track.js";

/** Rows are periods. */
export interface Smoothing {
  /** Given all data, and given the data up to each period. */
  readonly smoothed: Dense;
  readonly updated: Dense;
  /** Infinite for what depends on a unit root of which the data have shown nothing. */
  readonly variances?: { readonly smoothed: Dense; readonly updated: Dense };
}

/** The vector as a function of the past and of the period's noise. */
class Loadings {
  readonly size: number;
  /** On x(-1). */
  readonly past: Dense;
  /** Its covariance with w, and the variance that w gives it. */
  readonly noise: Dense;
  readonly own: Float64Array;

  constructor(
    private readonly shape: FilterShape,
    { g, sigma, errors }: FilterInput,
  ) {
    const { variables, shocks: q, states, observed } = shape;
    const [n, p] = [states.length, observed.length];
    this.size = variables + q + p;
    [this.past, this.own] = [dense(this.size, n), new Float64Array(this.size)];
    const impact = dense(this.size, q);
    const all = [...Array(variables).keys()];
    this.past.data.set(pickRows(g, all, 0, n).data);
    impact.data.set(pickRows(g, all, n).data);
    impact.data.set(identity(q).data, variables * q);
    const weighted = multiply(impact, dense(q, q, sigma));
    this.noise = multiply(weighted, transpose(pickRows(g, [...states, ...observed], n)));
    addRowProducts(this.own, weighted, impact, 1);
    for (let i = 0; i < p; i++) {
      this.noise.data.set(errors.subarray(i * p, (i + 1) * p), (variables + q + i) * (n + p) + n);
      this.own[variables + q + i] = errors[i * (p + 1)];
    }
  }

  /** In the first period of a wide start the variables follow from nothing. As in Dynare, the shocks keep their formula. */
  at(t: number): Pick<Loadings, "noise" | "own"> {
    const { start, states, observed, variables } = this.shape;
    if (t > 0 || start !== "wide") return this;
    const noise = copyOf(this.noise);
    noise.data.fill(0, 0, variables * noise.cols);
    [...states, ...observed].forEach((variable, j) => (noise.data[variable * noise.cols + j] = WIDE_VARIANCE));
    return { noise, own: this.own.slice().fill(WIDE_VARIANCE, 0, variables) };
  }

  /** For each period, from the means of x(-1) and from ρ. */
  expected(states: Float64Array, slopes: Float64Array): Dense {
    const { periods } = this.shape;
    const { past, noise } = this;
    const result = dense(periods, this.size);
    multiplyTransposedInto(result, dense(periods, noise.cols, slopes), noise);
    applyTo(rowOf(result, 0), this.at(0).noise, slopes, noise.cols);
    multiplyTransposedInto(result, dense(periods, past.cols, states), past, 1, 1);
    return result;
  }
}

/** A track's estimates. The updated ones are the smoothed ones of a sample that ends in their period. */
function estimatesOf(track: Track, loadings: Loadings, periods: number): Smoothing {
  const ending = (isEnd: (t: number) => boolean): Dense => {
    for (let t = periods - 1; t >= 0; t--) {
      if (isEnd(t)) track.stateSlope.fill(0);
      track.backward(t);
    }
    return loadings.expected(track.smoothed, track.slopes);
  };
  return { smoothed: ending((t) => t === periods - 1), updated: ending(() => true) };
}

/** The variances given δ. */
function variancesOf({ stored, shape }: KalmanFilter, loadings: Loadings): Required<Smoothing>["variances"] {
  const { n, p } = stored;
  const w = dense(n + p, n, stored.w);
  const wT = transpose(w);
  const [smoothed, updated] = [dense(shape.periods, loadings.size), dense(shape.periods, loadings.size)];
  let weight = dense(n, n);
  for (let t = shape.periods - 1; t >= 0; t--) {
    const { noise, own } = loadings.at(t);
    const spread = multiply(loadings.past, viewOf(stored.covariances, n, n, t * n * n));
    const cross = copyOf(noise);
    multiplyInto(cross, spread, wT, 1, 1);
    const white = dense(n + p, p);
    white.data.set(transpose(viewOf(stored.whiteners, p, p, t * p * p)).data, n * p);
    const e = dense(n + p, n);
    e.data.set(identity(n).data);
    viewOf(stored.gains, p, n, t * p * n).data.forEach((gain, k) => (e.data[n * n + k] = -gain));

    const [seenNow, seenLater] = [multiply(cross, white), multiply(cross, e)];
    const [now, later] = [rowOf(updated, t), rowOf(smoothed, t)];
    now.set(own);
    addRowProducts(now, spread, loadings.past, 1);
    addRowProducts(now, seenNow, seenNow, -1);
    later.set(now);
    addRowProducts(later, multiply(seenLater, weight), seenLater, -1);

    const [whiteC, transition] = [multiply(wT, white), multiply(wT, e)];
    weight = multiply(multiply(transition, weight), transpose(transition));
    multiplyTransposedInto(weight, whiteC, whiteC, 1, 1);
  }
  return { smoothed, updated };
}

/** What is known of δ at the end of a period. */
interface Knowledge {
  readonly posterior: Float64Array[];
  readonly isUnknown: (loadings: Float64Array) => boolean;
}

function addDiffuse(
  means: Dense,
  variances: Dense | undefined,
  effects: readonly Dense[],
  knowledgeAt: (t: number) => Knowledge,
): void {
  for (let t = 0, k = 0; t < means.rows; t++) {
    const { posterior, isUnknown } = knowledgeAt(t);
    for (let i = 0; i < means.cols; i++, k++) {
      const along = (delta: Float64Array): number => delta.reduce((sum, d, j) => sum + d * effects[j].data[k], 0);
      means.data[k] += along(posterior[0]);
      if (!variances) continue;
      for (const spread of posterior.slice(1)) variances.data[k] += along(spread) ** 2;
      if (posterior.length <= effects.length && isUnknown(Float64Array.from(effects, ({ data }) => data[k])))
        variances.data[k] = Infinity;
    }
  }
}

export class Smoother {
  readonly filter: KalmanFilter;

  constructor(private readonly shape: FilterShape) {
    this.filter = new KalmanFilter({ ...shape, presample: 0 });
  }

  /** Undefined where the filter fails. */
  run(input: FilterInput, withVariances: boolean): Smoothing | undefined {
    const { filter, shape } = this;
    const known: Knowledge[] = [];
    const record = (): void => {
      const { regression } = filter;
      const { rank } = regression;
      if (regression.size > 0)
        known.push({
          posterior: regression.posterior(),
          isUnknown: (loadings) => regression.isUnknown(loadings, rank),
        });
    };
    if (Number.isNaN(filter.logLikelihood(input, "whole", record))) return undefined;
    const loadings = new Loadings(shape, input);
    const [found, ...effects] = filter.tracks
      .slice(0, filter.regression.size + 1)
      .map((track) => estimatesOf(track, loadings, shape.periods));
    const variances = withVariances ? variancesOf(filter, loadings) : undefined;
    for (const kind of effects.length > 0 ? (["smoothed", "updated"] as const) : []) {
      const knowledgeAt = (t: number): Knowledge => known[kind === "updated" ? t : shape.periods - 1];
      addDiffuse(
        found[kind],
        variances?.[kind],
        effects.map((effect) => effect[kind]),
        knowledgeAt,
      );
    }
    return { ...found, variances };
  }
}
