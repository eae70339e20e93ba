// The start of the diffuse filter. In the Schur form A = Q·(T₁₁, T₁₂; 0, T₂₂)·Qᵀ, with the unit roots first, the
// coordinates along Q₂ are stationary, and nothing is known of those along Q₁.

import { pickRows } from "../analysis/linear-rule.js";
import { lowerFactor } from "../linalg/cholesky.js";
import { addTo, inverseOf, productOf, range, sumOfTerms } from "../linalg/dense-algebra.js";
import { solveLyapunov } from "../linalg/lyapunov.js";
import { dense, maxAbs, transpose, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { Schur } from "../linalg/schur.js";
import type { FilterInput } from "./system.js";

/** As in Dynare, a root this close to the unit circle is on it. */
const UNIT_ROOT_MARGIN = 1e-6;

export class DiffuseStart {
  /** Var x*. */
  readonly covariance: Dense;
  /** U. The likelihood's level depends on its scale: as in Dynare, it moves the states orthonormally. */
  readonly directions: Dense;
  private readonly q1: Dense;
  private readonly q2: Dense;
  private readonly a: Dense;
  private readonly noise: Dense;
  private readonly stable: Dense;
  private readonly stableCovariance: Dense;

  /** What fails leaves NaN. */
  constructor(
    { g, sigma }: FilterInput,
    private readonly states: readonly number[],
  ) {
    const n = states.length;
    const b = pickRows(g, states, n);
    this.a = pickRows(g, states, 0, n);
    this.noise = productOf(b, dense(b.cols, b.cols, sigma), transpose(b));
    const schur = new Schur(n);
    const count = schur.decompose(this.a) ? schur.reorder((re, im) => Math.hypot(re, im) > 1 - UNIT_ROOT_MARGIN) : -1;
    if (count < 0) schur.u.data.fill(NaN);
    const d = Math.max(0, count);
    const [q1, q2] = [pickRows(schur.u, range(0, n), 0, d), pickRows(schur.u, range(0, n), d)];
    [this.q1, this.q2, this.stable] = [q1, q2, pickRows(schur.t, range(d, n), d)];
    this.stableCovariance = productOf(transpose(q2), this.noise, q2);
    solveLyapunov(this.stable, this.stableCovariance);
    this.covariance = productOf(q2, this.stableCovariance, transpose(q2));
    // Variance along Q₁ changes nothing in the limit, and keeps the first forecast errors from being singular.
    addTo(this.covariance, multiply(q1, transpose(q1)), maxAbs(this.noise.data) || 1);
    const moved = multiply(this.a, q1);
    const root = lowerFactor(multiply(transpose(moved), moved)) ?? dense(d, d);
    this.directions = multiply(q1, transpose(inverseOf(root)));
  }

  /** Takes slopes in `covariance` and `directions` back to g, which it adds to, and to Var(B·u), which it returns. */
  reverse(byCovariance: Dense, byDirections: Dense, byG: Dense): Dense {
    const { q1, q2, a, stable, directions: u } = this;
    const [q1T, q2T, stableT] = [q1, q2, stable].map(transpose);
    const addRows = (rows: readonly number[], slope: Dense): void =>
      slope.data.forEach(
        (value, k) => (byG.data[rows[Math.floor(k / slope.cols)] * byG.cols + (k % slope.cols)] += value),
      );

    // Keeping A·U orthonormal takes U·dM/2 from it, where M is the Gram matrix of what it moves.
    const stretch = multiply(transpose(u), byDirections);
    addTo(stretch, transpose(stretch));
    const byMoved = productOf(
      a,
      u,
      dense(
        u.cols,
        u.cols,
        stretch.data.map((value) => -value / 2),
      ),
    );
    addRows(this.states, multiply(byMoved, transpose(u)));
    const byU = multiply(transpose(a), byMoved);
    addTo(byU, byDirections);

    const byNoise = sumOfTerms(productOf(q2T, byCovariance, q2), stableT, stable);
    const byStable = productOf(byNoise, stable, this.stableCovariance);
    addTo(byStable, byStable);

    // Q₁ turns by Q₂·X, where X·T₁₁ − T₂₂·X = Q₂ᵀ·dA·Q₁.
    const byTurn = productOf(q2T, byU, transpose(u), q1);
    addTo(byTurn, productOf(byStable, q2T, transpose(a), q1), -1);
    addTo(byTurn, productOf(byNoise, q2T, this.noise, q1), -2);
    const back = transpose(inverseOf(productOf(q1T, a, q1)));
    const byA = productOf(sumOfTerms(byTurn, stableT, back), back, q1T);
    addTo(byA, multiply(byStable, q2T));
    addRows(this.states, multiply(q2, byA));
    return productOf(q2, byNoise, q2T);
  }
}
