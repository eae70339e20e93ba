// The exact diffuse filter, after de Jong: the start is x* + U·δ, and δ is a regression coefficient with a flat prior.

/** A forecast error that moves less with a new direction of δ, in the units of its series, does not depend on it. */
const LEAST_LOADING = 1e-7;

/** Least squares for whitened errors e + Eδ, a row at a time, in the directions of δ that the rows have shown so far. */
export class Regression {
  rank = 0;
  private residual = 0;
  /** Orthonormal rows. */
  private readonly basis: Float64Array;
  /** The triangular factor in that basis, with the rotated errors as its last column. */
  private readonly factor: Float64Array;
  private readonly row: Float64Array;

  constructor(readonly size: number) {
    this.basis = new Float64Array(size * size);
    this.factor = new Float64Array(size * (size + 1));
    this.row = new Float64Array(size + 1);
  }

  reset(): void {
    this.rank = this.residual = 0;
    this.factor.fill(0);
  }

  /** `loadings` is overwritten. `unit` is the factor by which the row was whitened. */
  add(error: number, loadings: Float64Array, unit: number): void {
    const { size, row, factor } = this;
    if (size > 0) this.#express(loadings, unit);
    row[size] = error;
    for (let k = 0; k < this.rank; k++) {
      const at = k * (size + 1);
      const length = Math.hypot(factor[at + k], row[k]);
      const [c, s] = [factor[at + k] / length, row[k] / length];
      for (let j = k; j <= size; j++) {
        const upper = factor[at + j];
        factor[at + j] = c * upper + s * row[j];
        row[j] = c * row[j] - s * upper;
      }
    }
    this.residual += row[size] ** 2;
  }

  /** Its part of −2·log likelihood. */
  deviance(): number {
    let sum = this.residual;
    for (let k = 0; k < this.rank; k++) sum += 2 * Math.log(this.factor[k * (this.size + 2)]);
    return sum;
  }

  /** The estimate of least norm; then, for each known direction, a column of a square root of its variance. */
  posterior(): Float64Array[] {
    const { size, rank, factor, basis } = this;
    return Array.from({ length: rank + 1 }, (_, column) => {
      const inBasis = new Float64Array(rank);
      const delta = new Float64Array(size);
      for (let k = rank - 1; k >= 0; k--) {
        const at = k * (size + 1);
        let sum = column === 0 ? -factor[at + size] : Number(k === column - 1);
        for (let j = k + 1; j < rank; j++) sum -= factor[at + j] * inBasis[j];
        inBasis[k] = sum / factor[at + k];
        for (let j = 0; j < size; j++) delta[j] += inBasis[k] * basis[k * size + j];
      }
      return delta;
    });
  }

  /** Whether something with these loadings on δ, which are overwritten, depends on more than the first `rank` directions. */
  isUnknown(loadings: Float64Array, rank: number): boolean {
    const whole = Math.hypot(...loadings);
    return this.#project(loadings, rank) > LEAST_LOADING * Math.max(1, whole);
  }

  /** Writes the coordinates into `row`, and leaves in `loadings` what lies outside the basis. Returns its length. */
  #project(loadings: Float64Array, rank: number): number {
    const { size, row, basis } = this;
    row.fill(0);
    // Twice, so that what is left is orthogonal even if it is small.
    for (let round = 0; round < 2 * rank; round++) {
      const k = round % rank;
      let share = 0;
      for (let j = 0; j < size; j++) share += basis[k * size + j] * loadings[j];
      for (let j = 0; j < size; j++) loadings[j] -= share * basis[k * size + j];
      row[k] += share;
    }
    return Math.hypot(...loadings);
  }

  #express(loadings: Float64Array, unit: number): void {
    const whole = Math.hypot(...loadings);
    const rest = this.#project(loadings, this.rank);
    if (this.rank === this.size || rest <= LEAST_LOADING * Math.max(unit, whole)) return;
    for (let j = 0; j < this.size; j++) this.basis[this.rank * this.size + j] = loadings[j] / rest;
    this.row[this.rank++] = rest;
  }
}
