// The functions of model files that JavaScript lacks. Generated code imports them.

/** Below this the series for erf is used, and above it the continued fraction for erfc. */
const SERIES_BOUND = 1.5;

/** erf x = 2/√π · e^(−x²) · Σ 2ⁿ x^(2n+1) / (2n+1)!!, whose terms all have one sign. */
function erfBySeries(x: number): number {
  let sum = x;
  for (let n = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** erfc x = e^(−x²)/√π · 1/(x + ½/(x + 1/(x + (3/2)/(x + …)))), for x > 0. */
function erfcByFraction(x: number): number {
  let tail = x;
  for (let n = Math.ceil(12 + 240 / (x * x)); n > 0; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * tail);
}

/** The error function. */
export function erf(x: number): number {
  return Math.abs(x) < SERIES_BOUND ? erfBySeries(x) : Math.sign(x) * (1 - erfcByFraction(Math.abs(x)));
}

/** The complementary error function, 1 − erf(x). */
export function erfc(x: number): number {
  return x >= SERIES_BOUND ? erfcByFraction(x) : 1 - erf(x);
}

/** The standard normal distribution function. */
export function normcdf(x: number): number {
  return erfc(-x * Math.SQRT1_2) / 2;
}

/** The standard normal density. */
export function normpdf(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** The k-th derivative of x^p in x. It is 0, even at x = 0, when p is a whole number from 0 to k − 1. */
export function powerDerivative(x: number, p: number, k: number): number {
  let factor = 1;
  for (let i = 0; i < k; i++) factor *= p - i;
  return factor === 0 ? 0 : factor * x ** (p - k);
}

/** log a − log b. For two negative numbers MATLAB's imaginary parts cancel, and published models rely on that. */
export function logRatio(a: number, b: number): number {
  return Math.log(a / b);
}

export { element, gammaFunction, logGamma, modulo, normalQuantile, polygamma } from "./special-functions.js";
