import { dense, type Dense } from "./matrix.js";
import { Schur } from "./schur.js";

/** A = basis·T·inverse, with T quasi-triangular: the Schur form of A in units that make its entries comparable. */
export class ScaledSchur {
  readonly basis: Dense;
  readonly inverse: Dense;
  readonly t: Dense;
  private readonly schur: Schur;

  constructor(n: number) {
    this.basis = dense(n, n);
    this.inverse = dense(n, n);
    this.schur = new Schur(n);
    this.t = this.schur.t;
  }

  /** Overwrites A. False if the iteration fails. */
  decompose(a: Dense, units: readonly number[]): boolean {
    const n = a.rows;
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a.data[i * n + j] *= units[j] / units[i];
    if (!this.schur.decompose(a)) return false;
    const u = this.schur.u.data;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        this.basis.data[i * n + j] = u[i * n + j] * units[i];
        this.inverse.data[j * n + i] = u[i * n + j] / units[i];
      }
    }
    return true;
  }
}
