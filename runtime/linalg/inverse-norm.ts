interface Factored {
  solveVector(b: Float64Array): void;
  solveTransposedVector(b: Float64Array): void;
}

/**
 * A lower bound on ‖A⁻¹‖₁ that is nearly always close, from a few solves: Hager's ascent of ‖A⁻¹x‖₁ over the unit
 * ball, and Higham's alternating vector for the matrices that mislead it. `x` is a workspace of A's size.
 */
export function estimateInverseNorm(a: Factored, x: Float64Array): number {
  const n = x.length;
  x.fill(1 / n);
  let estimate = imageNorm(a, x);
  if (n === 1) return estimate;
  for (let step = 0, previous = -1; step < 4; step++) {
    for (let i = 0; i < n; i++) x[i] = x[i] < 0 ? -1 : 1;
    a.solveTransposedVector(x);
    let steepest = 0;
    for (let i = 1; i < n; i++) if (Math.abs(x[i]) > Math.abs(x[steepest])) steepest = i;
    if (steepest === previous) break;
    previous = steepest;
    x.fill(0)[steepest] = 1;
    const norm = imageNorm(a, x);
    if (norm <= estimate) break;
    estimate = norm;
  }
  for (let i = 0; i < n; i++) x[i] = (i % 2 ? -1 : 1) * (1 + i / (n - 1));
  return Math.max(estimate, imageNorm(a, x) / (1.5 * n));
}

/** x ← A⁻¹x, and its 1-norm. */
export function imageNorm(a: Factored, x: Float64Array): number {
  a.solveVector(x);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += Math.abs(x[i]);
  return sum;
}
