import type { Newton } from "./newton.js";

const SMALLEST_STRIDE = 1e-3;
const MOST_STRIDES = 200;

/** A whole set of data for the stacked system: the path with its initial and terminal values, and the shocks. */
export interface Data {
  readonly y: Float64Array;
  readonly x: Float64Array;
}

/**
 * Moves the shocks and the boundary values from `easy` to `target`, solving on the way. Whatever residual `easy` leaves
 * is taken away at first and let back in step by step, so the start is always an exact solution.
 * Returns the share of the way that was solved: 1 on success.
 */
export function followHomotopy(newton: Newton, easy: Data, target: Data): number {
  const { system } = newton;
  const { y, x, n, horizon } = system;
  y.set(easy.y);
  x.set(easy.x);
  if (!system.evaluate()) return 0;
  const gap = system.residuals.slice();
  const offset = (system.offset = gap.slice());
  const isGiven = Uint8Array.from(y, (_, i) =>
    Number(!horizon.isUnknown(i % n, horizon.firstSolved - 1 + Math.floor(i / n))),
  );
  const solved = y.slice();
  const slope = new Float64Array(y.length);

  let reached = 0;
  for (let stride = 0.25, strides = 0; reached < 1 && stride >= SMALLEST_STRIDE && strides < MOST_STRIDES; strides++) {
    const share = Math.min(1, reached + stride);
    const between = (from: number, to: number): number => (share === 1 ? to : from + share * (to - from));
    for (let i = 0; i < y.length; i++)
      y[i] = isGiven[i] ? between(easy.y[i], target.y[i]) : solved[i] + (share - reached) * slope[i];
    for (let i = 0; i < x.length; i++) x[i] = between(easy.x[i], target.x[i]);
    for (let i = 0; i < gap.length; i++) offset[i] = (1 - share) * gap[i];
    if (newton.run({ iterations: 15, lineSearch: strides % 2 === 1 })) {
      for (let i = 0; i < y.length; i++) slope[i] = (y[i] - solved[i]) / (share - reached);
      solved.set(y);
      [reached, stride] = [share, 1.5 * (share - reached)];
    } else {
      // The last stride's direction may be what failed, as it does past a kink.
      for (let i = 0; i < slope.length; i++) slope[i] /= 2;
      stride = (share - reached) / 2;
    }
  }
  system.offset = undefined;
  return reached;
}
