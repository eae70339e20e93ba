// The distribution functions behind the priors.

import { logGamma } from "./special-functions.js";

const MOST_TERMS = 100_000;
/** Keeps Lentz's method from dividing by 0. */
const NEAR_ZERO = 1e-300;

/** 1/(b₁ + a₂/(b₂ + a₃/(b₃ + …))), by Lentz's method. */
function continuedFraction(first: number, termAt: (k: number) => [a: number, b: number]): number {
  let [c, d] = [1 / NEAR_ZERO, 1 / (first || NEAR_ZERO)];
  let value = d;
  for (let k = 1; k < MOST_TERMS; k++) {
    const [a, b] = termAt(k);
    d = 1 / (b + a * d || NEAR_ZERO);
    c = b + a / c || NEAR_ZERO;
    value *= c * d;
    if (Math.abs(c * d - 1) <= Number.EPSILON) break;
  }
  return value;
}

/** The probabilities below and above a point, each to its own relative accuracy where it is the small one. */
export type Tails = readonly [below: number, above: number];

export function gammaTails(shape: number, x: number): Tails {
  if (x <= 0 || x === Infinity) return x <= 0 ? [0, 1] : [1, 0];
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x > shape + 1) {
    const above = front * continuedFraction(x + 1 - shape, (k) => [k * (shape - k), x + 1 - shape + 2 * k]);
    return [1 - above, above];
  }
  let sum = 1 / shape;
  for (let k = 1, term = sum; k < MOST_TERMS && term > Number.EPSILON * sum; k++) sum += term *= x / (shape + k);
  return [front * sum, 1 - front * sum];
}

export const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);

export function betaTails(a: number, b: number, x: number): Tails {
  if (x <= 0 || x >= 1) return x <= 0 ? [0, 1] : [1, 0];
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta(a, b));
  const tail = (near: number, far: number, z: number): number =>
    (front / near) *
    continuedFraction(1, (k) => {
      const m = k >> 1;
      const top = k % 2 === 0 ? m * (far - m) : -(near + m) * (near + far + m);
      return [(top * z) / ((near + k - 1) * (near + k)), 1];
    });
  const isLow = x < (a + 1) / (a + b + 2);
  const small = isLow ? tail(a, b, x) : tail(b, a, 1 - x);
  return isLow ? [small, 1 - small] : [1 - small, small];
}

/** Enough halvings to come from the whole range of logarithms to rounding. */
const HALVINGS = 64;

/** Where a condition that holds for small t stops holding. */
export function bisect(holds: (t: number) => boolean, low: number, high: number, halvings = HALVINGS): number {
  for (let k = 0; k < halvings; k++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
