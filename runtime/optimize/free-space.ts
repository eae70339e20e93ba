import type { Objective, Region } from "./objective.js";

/** Measuring from an end so many scales away would only cost digits. */
const FAR = 1e4;

/** Coordinates z without ends: a logit between two ends, a logarithm from one, or the argument over its scale. */
export class FreeSpace {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly scales: Float64Array;

  constructor({ lower, upper, scales }: Region, centre: ArrayLike<number>) {
    this.scales = Float64Array.from(scales);
    this.lower = Float64Array.from(lower, (end, k) => (centre[k] - end < FAR * scales[k] ? end : -Infinity));
    this.upper = Float64Array.from(upper, (end, k) => (end - centre[k] < FAR * scales[k] ? end : Infinity));
  }

  /** A point nearer to an end than this share of its scale is moved inward. */
  enter(x: ArrayLike<number>, margin: number): Float64Array {
    return this.scales.map((scale, k) => {
      const least = margin * Math.min(scale, (this.upper[k] - this.lower[k]) / 2);
      const [below, above] = [x[k] - this.lower[k], this.upper[k] - x[k]].map((room) =>
        Math.log(Math.max(least, room)),
      );
      if (below < Infinity) return above < Infinity ? below - above : below;
      return above < Infinity ? -above : x[k] / scale;
    });
  }

  leave(z: Float64Array, x: Float64Array = new Float64Array(z.length)): Float64Array {
    for (let k = 0; k < z.length; k++) {
      const [lower, upper] = [this.lower[k], this.upper[k]];
      if (upper - lower < Infinity) {
        const room = (upper - lower) / (1 + Math.exp(Math.abs(z[k])));
        x[k] = z[k] < 0 ? lower + room : upper - room;
      } else if (lower > -Infinity) x[k] = lower + Math.exp(z[k]);
      else x[k] = upper < Infinity ? upper - Math.exp(-z[k]) : z[k] * this.scales[k];
    }
    return x;
  }

  /** dx/dz. */
  stretch(k: number, z: number): number {
    const [lower, upper] = [this.lower[k], this.upper[k]];
    if (upper - lower < Infinity) return (upper - lower) / (2 + 2 * Math.cosh(z));
    return lower > -Infinity ? Math.exp(z) : upper < Infinity ? Math.exp(-z) : this.scales[k];
  }

  logStretch(z: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < z.length; k++) sum += Math.log(this.stretch(k, z[k]));
    return sum;
  }

  /** The same function of z. A density also takes the stretch, so that its draws map to those of the original. */
  carry(objective: Objective, isDensity: boolean): Objective {
    const x = new Float64Array(this.scales.length);
    return {
      value: (z) => objective.value(this.leave(z, x)) + (isDensity ? this.logStretch(z) : 0),
      gradient: (z, out) => {
        const value = objective.gradient(this.leave(z, x), out);
        for (let k = 0; k < z.length; k++)
          out[k] = out[k] * this.stretch(k, z[k]) + (isDensity ? this.#bend(k, z[k]) : 0);
        return value + (isDensity ? this.logStretch(z) : 0);
      },
    };
  }

  /** The slope of the logarithm of the stretch. */
  #bend(k: number, z: number): number {
    const [hasLower, hasUpper] = [this.lower[k] > -Infinity, this.upper[k] < Infinity];
    return hasLower && hasUpper ? -Math.tanh(z / 2) : Number(hasLower) - Number(hasUpper);
  }
}
