import type { Model } from "../core/model.js";
import type { Values } from "../core/results.js";
import { isSameTarget, targetOf, type Target } from "./quantities.js";

/** A correlation that holds whatever the variances are. */
export type HeldCorrelation = Pick<Target, "kind" | "first" | "second"> & { readonly value: number };

/** The numbers that estimation moves. A covariance matrix is stored row by row. */
export interface ModelValues {
  readonly p: Float64Array;
  readonly sigma: Float64Array;
  readonly errors: Float64Array;
  readonly correlations: readonly HeldCorrelation[];
}

/** Puts values for some targets in place. As in Dynare, a covariance that the file gives stays when a variance moves. */
export class Placement {
  readonly p: Float64Array;
  readonly sigma: Float64Array;
  readonly errors: Float64Array;
  /** Each with its place among the targets, or −1 for a calibrated one. */
  private readonly correlations: (HeldCorrelation & { readonly place: number })[];

  constructor(
    private readonly base: ModelValues,
    private readonly targets: readonly Target[],
  ) {
    [this.p, this.sigma, this.errors] = [base.p.slice(), base.sigma.slice(), base.errors.slice()];
    this.correlations = [
      ...base.correlations
        .filter((held) => !targets.some((target) => isSameTarget(target, held)))
        .map((held) => ({ ...held, place: -1 })),
      ...targets.flatMap((target, place) => (target.first === target.second ? [] : [{ ...target, value: NaN, place }])),
    ];
  }

  put(x: ArrayLike<number>): void {
    const { targets } = this;
    this.writeParameters(x, this.p);
    for (let k = 0; k < targets.length; k++) {
      const { kind, first, second } = targets[k];
      if (kind !== "parameter" && first === second) this.#matrix(kind)[this.#index(kind, first, first)] = x[k] * x[k];
    }
    for (const { kind, first, second, value, place } of this.correlations) {
      const matrix = this.#matrix(kind);
      const covariance = (place < 0 ? value : x[place]) * this.#deviation(kind, first) * this.#deviation(kind, second);
      matrix[this.#index(kind, first, second)] = matrix[this.#index(kind, second, first)] = covariance;
    }
  }

  /** As they are before the steady state sets any. */
  writeParameters(x: ArrayLike<number>, p: Float64Array): void {
    const { targets } = this;
    p.set(this.base.p);
    for (let k = 0; k < targets.length; k++) if (targets[k].kind === "parameter") p[targets[k].first] = x[k];
  }

  /** The values after `put`, to build on. */
  values(x: ArrayLike<number>): ModelValues {
    this.put(x);
    const correlations = this.correlations.map(({ kind, first, second, value, place }) => ({
      kind,
      first,
      second,
      value: place < 0 ? value : x[place],
    }));
    return { p: this.p.slice(), sigma: this.sigma.slice(), errors: this.errors.slice(), correlations };
  }

  /** A target's value as things stand. */
  valueOf({ kind, first, second }: Target): number {
    if (kind === "parameter") return this.p[first];
    if (first === second) return this.#deviation(kind, first);
    const spread = this.#deviation(kind, first) * this.#deviation(kind, second);
    const held = this.base.correlations.find((other) => isSameTarget(other, { kind, first, second }));
    return held?.value ?? (spread > 0 ? this.#matrix(kind)[this.#index(kind, first, second)] / spread : 0);
  }

  /** Adds to `out` the slopes in the targets, from symmetric slopes in the two matrices. */
  addSlopes(
    x: ArrayLike<number>,
    byP: Float64Array,
    bySigma: Float64Array,
    byErrors: Float64Array,
    out: Float64Array,
  ): void {
    const { targets } = this;
    for (let k = 0; k < targets.length; k++) {
      const { kind, first, second } = targets[k];
      const slopes = kind === "shock" ? bySigma : byErrors;
      if (kind === "parameter") out[k] += byP[first];
      else if (first !== second)
        out[k] +=
          2 * slopes[this.#index(kind, first, second)] * this.#deviation(kind, first) * this.#deviation(kind, second);
      else {
        out[k] += 2 * x[k] * slopes[this.#index(kind, first, first)];
        for (const held of this.correlations) {
          if (held.kind !== kind || (held.first !== first && held.second !== first)) continue;
          const other = held.first + held.second - first;
          const correlation = held.place < 0 ? held.value : x[held.place];
          out[k] += 2 * slopes[this.#index(kind, first, other)] * correlation * this.#deviation(kind, other);
        }
      }
    }
  }

  #matrix(kind: Target["kind"]): Float64Array {
    return kind === "shock" ? this.sigma : this.errors;
  }

  #index(kind: Target["kind"], row: number, column: number): number {
    return row * Math.sqrt(this.#matrix(kind).length) + column;
  }

  #deviation(kind: Target["kind"], index: number): number {
    return Math.sqrt(this.#matrix(kind)[this.#index(kind, index, index)]);
  }
}

/** The same values, with some set by name. */
export function withValues(model: Model, observed: readonly string[], base: ModelValues, values: Values): ModelValues {
  const targets = Object.keys(values).map((name) => targetOf(model, observed, name));
  return new Placement(base, targets).values(Object.values(values));
}
