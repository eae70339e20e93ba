// Minus the Hessian, and what can be made of it where it is not positive definite.

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dense, type Dense } from "../linalg/matrix.js";
import type { Objective } from "./objective.js";

/** A step, in standard deviations given the other arguments. It leaves errors of about 1e-7 in the correlations. */
const STEP = 3e-4;
/** The first step is a guess, which stands if it is within this factor of the right one. */
const STEP_LATITUDE = 8;
const MOST_ATTEMPTS = 6;
/** With ones on the diagonal, an eigenvalue below this cannot be told from 0. */
const FLAT = 1e-6;
/** An argument with a smaller share of a direction is not part of it. */
const LEAST_SHARE = 0.02;

/** By differences of the gradient, to one side only where the other has no value. */
export function curvatureAt(objective: Objective, x: Float64Array, scales: ArrayLike<number>): Dense {
  const n = x.length;
  const gradientAt = (point: Float64Array): Float64Array | undefined => {
    const out = new Float64Array(n);
    return objective.gradient(point, out) > -Infinity ? out : undefined;
  };
  const here = gradientAt(x)!;
  const columns = Array.from(x, (at, k) => {
    let column: Float64Array = new Float64Array(n);
    for (let attempt = 0, step = (STEP * scales[k]) / 4; attempt < MOST_ATTEMPTS; attempt++) {
      const [up, down] = [step, -step].map((move) => gradientAt(x.with(k, at + move)));
      const span = step * (Number(!!up) + Number(!!down));
      if (span > 0) column = here.map((_, i) => ((down ?? here)[i] - (up ?? here)[i]) / span);
      const right = span > 0 ? STEP * Math.min(scales[k], Math.abs(column[k]) ** -0.5) : step / 100;
      if (Math.max(right / step, step / right) < STEP_LATITUDE) break;
      step = right;
    }
    return column;
  });
  return dense(
    n,
    n,
    new Float64Array(n * n).map((_, k) => (columns[k % n][Math.floor(k / n)] + columns[Math.floor(k / n)][k % n]) / 2),
  );
}

/** The eigenvectors of a curvature, in units in which it has ones on its diagonal. `free` are the arguments that count. */
export class Spectrum {
  readonly isDefinite: boolean;
  private readonly units: number[];
  private readonly values: number[];
  private readonly vectors: number[][];

  constructor(
    private readonly curvature: Dense,
    private readonly scales: ArrayLike<number>,
    private readonly free = [...Array(curvature.rows).keys()],
  ) {
    const entry = (i: number, j: number): number => curvature.data[i * curvature.cols + j];
    const units = (this.units = free.map((k) => Math.min(scales[k], Math.abs(entry(k, k)) ** -0.5) || scales[k]));
    const scaled = free.map((i, a) =>
      free.map((j, b) => entry(i, j) * units[a] * units[b]).map((value) => (Number.isFinite(value) ? value : 0)),
    );
    const found =
      free.length > 0 ? new EigenvalueDecomposition(new Matrix(scaled), { assumeSymmetric: true }) : undefined;
    this.values = found?.realEigenvalues ?? [];
    this.vectors = found?.eigenvectorMatrix.transpose().to2DArray() ?? [];
    this.isDefinite = this.values.every((value) => value > FLAT);
  }

  get logDeterminant(): number {
    return this.values.reduce((sum, value, a) => sum + Math.log(value / this.units[a] ** 2), 0);
  }

  /** The arguments along which the function does not curve down. */
  unsettled(): number[] {
    const flat = this.vectors.filter((_, m) => !(this.values[m] > FLAT));
    return this.free.filter((_, a) => Math.hypot(...flat.map((vector) => vector[a])) > LEAST_SHARE);
  }

  /** A direction in which it curves up, as long as that curve would gain 1/2. */
  ascent(): Float64Array | undefined {
    const least = Math.min(...this.values);
    return least < -Math.sqrt(FLAT) ? this.#columnOf(this.values.indexOf(least), -least) : undefined;
  }

  /** R with R·Rᵀ the inverse. A direction that does not curve down gets at most the spread that `scales` allow. */
  root(): Dense {
    const { rows: n } = this.curvature;
    const root = dense(n, n);
    this.values.forEach((value, m) => {
      const least = this.vectors[m].reduce(
        (sum, share, a) => sum + ((share * this.units[a]) / this.scales[this.free[a]]) ** 2,
        0,
      );
      this.#columnOf(m, value > FLAT ? value : Math.max(Math.abs(value), least)).forEach(
        (entry, i) => (root.data[i * n + m] = entry),
      );
    });
    return root;
  }

  /** NaN for an argument that is not free, or is unsettled. */
  deviations(): Float64Array {
    const out = new Float64Array(this.curvature.rows).fill(NaN);
    const unsettled = this.unsettled();
    this.free.forEach((k, a) => {
      const variance = this.values.reduce(
        (sum, value, m) => sum + (value > FLAT ? this.vectors[m][a] ** 2 / value : 0),
        0,
      );
      if (!unsettled.includes(k)) out[k] = this.units[a] * Math.sqrt(variance);
    });
    return out;
  }

  #columnOf(m: number, value: number): Float64Array {
    const column = new Float64Array(this.curvature.rows);
    this.free.forEach((k, a) => (column[k] = (this.vectors[m][a] * this.units[a]) / Math.sqrt(value)));
    return column;
  }
}
