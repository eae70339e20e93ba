/** Central differences are best at about the cube root of the rounding error. */
const STEP = 1e-5;

/** The slope of f from a step to either side of `at`. A side that is not finite is left out; with neither it is NaN. */
export function centralDifference(
  f: (at: number) => number,
  at: number,
  here: number,
  size = Math.abs(at) || 1,
): number {
  const step = STEP * size;
  const slopes = [step, -step].map((move) => (f(at + move) - here) / move).filter(Number.isFinite);
  return slopes.reduce((sum, slope) => sum + slope, 0) / slopes.length;
}

/** Replaces the entries of a gradient that are not finite. */
export function mendByDifferences(
  f: (x: Float64Array) => number,
  x: ArrayLike<number>,
  here: number,
  gradient: Float64Array,
): void {
  const point = Float64Array.from(x);
  gradient.forEach((slope, k) => {
    if (!Number.isFinite(slope)) gradient[k] = centralDifference((at) => f(point.with(k, at)), x[k], here) || 0;
  });
}
