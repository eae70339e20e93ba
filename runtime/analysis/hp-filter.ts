/** The gain of the Hodrick–Prescott filter's cycle at frequency ω. */
export function hpGain(lambda: number, omega: number): number {
  const penalty = 4 * lambda * (1 - Math.cos(omega)) ** 2;
  return penalty / (1 + penalty);
}

/**
 * A function that replaces a series x of this length by its cycle, x − (I + λ·KᵀK)⁻¹·x, where K takes second
 * differences. It computes the equal Kᵀ·(I/λ + K·Kᵀ)⁻¹·K·x, whose matrix has five constant diagonals, and in which
 * the level and slope of x cancel before they can cost digits.
 */
export function sampleHpFilter(lambda: number, length: number): (series: Float64Array) => void {
  // L·D·Lᵀ, with L's subdiagonals `near` and 1/D. Row i is stored at i + 2, between two zeros on either side.
  const inverse = new Float64Array(length + 2);
  const near = new Float64Array(length + 2);
  for (let i = 2; i < length; i++) {
    const coupling = -4 - near[i - 1];
    near[i] = coupling * inverse[i - 1];
    inverse[i] = 1 / (6 + 1 / lambda - near[i] * coupling - inverse[i - 2]);
  }
  const v = new Float64Array(length + 2);
  return (x) => {
    for (let i = 2; i < length; i++) {
      v[i] = x[i] - 2 * x[i - 1] + x[i - 2] - near[i] * v[i - 1] - inverse[i - 2] * v[i - 2];
    }
    for (let i = length - 1; i >= 2; i--) v[i] = (v[i] - v[i + 2]) * inverse[i] - near[i + 1] * v[i + 1];
    for (let i = 0; i < length; i++) x[i] = v[i] - 2 * v[i + 1] + v[i + 2];
  };
}
