// Functions that MATLAB code and priors need.

import { normcdf, normpdf } from "./functions.js";

/** From here on, Stirling's series is good to rounding. */
const ASYMPTOTIC = 15;
/** B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];

/** log Γ(x), for x ≥ 0. */
export function logGamma(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 || x === Infinity ? Infinity : NaN;
  if (x === 1 || x === 2) return 0;
  let product = 1;
  for (; x < ASYMPTOTIC; x++) product *= x;
  const series = BERNOULLI.reduce((sum, b, k) => sum + b / ((2 * k + 2) * (2 * k + 1) * x ** (2 * k + 1)), 0);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** Γ overflows beyond this. */
const LARGEST_FINITE = 171;

/** Γ(x). */
export function gammaFunction(x: number): number {
  if (!Number.isInteger(x))
    return x < 0 ? Math.PI / (Math.sin(Math.PI * x) * gammaFunction(1 - x)) : Math.exp(logGamma(x));
  if (x <= 0 || x > LARGEST_FINITE) return Infinity;
  let factorial = 1;
  for (let k = 2; k < x; k++) factorial *= k;
  return factorial;
}

/** The recurrence below takes a step for each unit, so it does not start further left than this. */
const MOST_NEGATIVE = -1e4;

/** The (n + 1)-th derivative of log Γ. */
export function polygamma(x: number, n: number): number {
  if (!(x > MOST_NEGATIVE)) return NaN;
  const [sign, factorial] = [n % 2 === 0 ? -1 : 1, gammaFunction(n + 1)];
  let sum = 0;
  for (; x < 2 * ASYMPTOTIC; x++) sum += factorial / x ** (n + 1);
  sum += (n === 0 ? -Math.log(x) : gammaFunction(n) / x ** n) + factorial / (2 * x ** (n + 1));
  BERNOULLI.forEach(
    (b, k) => (sum += (b * gammaFunction(2 * k + 2 + n)) / (gammaFunction(2 * k + 3) * x ** (2 * k + 2 + n))),
  );
  return sign * sum;
}

/** Halley's steps triple the digits, and the first guess has none to speak of. */
const QUANTILE_STEPS = 6;

/** The inverse of the standard normal distribution function. */
export function normalQuantile(p: number): number {
  if (!(p > 0 && p < 1)) return p === 0 ? -Infinity : p === 1 ? Infinity : NaN;
  if (p >= 0.5) return p === 0.5 ? 0 : -normalQuantile(1 - p);
  // In the tail, p is about φ(x)/|x|.
  const square = -2 * Math.log(p);
  let x = -Math.sqrt(Math.max(0, square - Math.log(2 * Math.PI * square)));
  for (let step = 0; step < QUANTILE_STEPS; step++) {
    const newton = (normcdf(x) - p) / normpdf(x);
    x -= newton / (1 + (x * newton) / 2);
  }
  return x;
}

/** MATLAB's `mod`, which takes a quotient within rounding of a whole number for that number, so that mod(0.3, 0.1) is 0. */
export function modulo(a: number, b: number): number {
  if (b === 0) return a;
  const quotient = a / b;
  const isWhole =
    !Number.isInteger(b) && Math.abs(quotient - Math.round(quotient)) < Number.EPSILON * Math.abs(Math.round(quotient));
  return isWhole ? 0 : a - b * Math.floor(quotient);
}

/** MATLAB's `array(index)`, which counts from 1. */
export function element(array: ArrayLike<number>, index: number): number {
  return array[index - 1];
}
