import { solveLyapunov } from "../linalg/lyapunov.js";
import { dense, transpose, type Dense } from "../linalg/matrix.js";
import { multiply, multiplyTransposedInto } from "../linalg/multiply.js";
import { newSeries } from "./series.js";
import type { SecondMoments, StationarySystem } from "./stationary-system.js";
import { varianceContributions } from "./variance-contributions.js";

/** A·Bᵀ + C·Dᵀ. */
function sumOfProducts(a: Dense, b: Dense, c: Dense, d: Dense): Dense {
  const sum = dense(a.rows, b.rows);
  multiplyTransposedInto(sum, a, b);
  multiplyTransposedInto(sum, c, d, 1, 1);
  return sum;
}

/** With X = T·X·Tᵀ + B·Bᵀ: E[y·yᵀ] = C·X·Cᵀ + D·Dᵀ, and E[y(-k)·yᵀ] = (C·X·Tᵀ + D·Bᵀ)·(Tᵀ)ᵏ⁻¹·Cᵀ. */
export function unfilteredMoments(system: StationarySystem, lags: number): SecondMoments {
  const { t, b, c, d } = system;
  const x = dense(t.rows, t.rows);
  multiplyTransposedInto(x, b, b);
  solveLyapunov(t, x);
  const cx = multiply(c, x);

  const autocovariance = newSeries(c.rows, lags, "lags");
  const tTransposed = transpose(t);
  let withStates = sumOfProducts(cx, t, d, b);
  for (let lag = 0; lag < lags; lag++) {
    if (lag > 0) withStates = multiply(withStates, tTransposed);
    for (let i = 0; i < c.rows; i++) {
      for (let k = i * c.cols; k < (i + 1) * c.cols; k++) autocovariance[i][lag] += withStates.data[k] * c.data[k];
    }
  }
  return { covariance: sumOfProducts(cx, c, d, d), autocovariance, contributions: varianceContributions(system) };
}
