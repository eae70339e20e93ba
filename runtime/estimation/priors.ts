// Priors, from a mean and a standard deviation as in Dynare.

import { SaddlepathError } from "../core/errors.js";
import { betaTails, bisect, gammaTails, logBeta, type Tails } from "../core/incomplete.js";
import { short } from "../core/names.js";
import type { EstimatedEntry, PriorShape } from "../core/observation.js";
import { logGamma, normalQuantile } from "../core/special-functions.js";

export interface Prior {
  readonly shape: PriorShape;
  readonly mean: number;
  readonly deviation: number;
  readonly mode: number;
  /** The ends of the support. */
  readonly from: number;
  readonly to: number;
  /** Inside the support. */
  logDensity(x: number): number;
  slope(x: number): number;
  /** The point with this probability below it, or above it. */
  quantile(probability: number, isAbove?: boolean): number;
}

/** A distribution on (0, ∞) or (0, 1), before it is shifted and rescaled. */
interface Standard extends Pick<Prior, "mode" | "logDensity" | "slope"> {
  tails(x: number): Tails;
}

/** exp of this is near the end of the range of numbers. */
const WIDEST_LOGARITHM = 700;

/** a·log x, which is 0 for a = 0 even at x = 0. */
const timesLog = (a: number, x: number): number => (a === 0 ? 0 : a * Math.log(x));

function betaLaw(mean: number, variance: number): Standard {
  const total = (mean * (1 - mean)) / variance - 1;
  const [a, b] = [mean * total, (1 - mean) * total];
  const constant = logBeta(a, b);
  return {
    mode: a > 1 && b > 1 ? (a - 1) / (total - 2) : a === b ? 0.5 : Number(a > b),
    logDensity: (x) => timesLog(a - 1, x) + timesLog(b - 1, 1 - x) - constant,
    slope: (x) => (a - 1) / x - (b - 1) / (1 - x),
    tails: (x) => betaTails(a, b, x),
  };
}

/** (x/scale) to this power has a gamma distribution with this shape. All the other priors on (0, ∞) are of this kind. */
function powerLaw(shape: number, power: number, scale: number): Standard {
  const constant = Math.log(Math.abs(power) / scale) - logGamma(shape);
  const exponent = shape * power - 1;
  return {
    mode: scale * Math.max(0, exponent / power) ** (1 / power),
    logDensity: (x) =>
      x === 0 && power < 0 ? -Infinity : constant + timesLog(exponent, x / scale) - (x / scale) ** power,
    slope: (x) => (exponent - power * (x / scale) ** power) / x,
    tails(x) {
      const [below, above] = gammaTails(shape, (x / scale) ** power);
      return power > 0 ? [below, above] : [above, below];
    },
  };
}

/** The inverse gamma of type 1, a prior for a standard deviation. E x² = scale²/(shape − 1) sets the shape. */
function inverseRootLaw(mean: number, variance: number): Standard {
  const meanOverScale = (shape: number): number => Math.exp(logGamma(shape - 0.5) - logGamma(shape));
  const isTooWide = (t: number): boolean =>
    Math.exp(t) * meanOverScale(1 + Math.exp(t)) ** 2 < 1 / (1 + variance / mean ** 2);
  const shape = variance === Infinity ? 1 : 1 + Math.exp(bisect(isTooWide, -40, 25));
  return powerLaw(shape, -2, mean / meanOverScale(shape));
}

function weibullLaw(mean: number, variance: number): Standard {
  const isTooWide = (t: number): boolean =>
    logGamma(1 + 2 / Math.exp(t)) - 2 * logGamma(1 + 1 / Math.exp(t)) > Math.log1p(variance / mean ** 2);
  const power = Math.exp(bisect(isTooWide, -6, 15));
  return powerLaw(1, power, mean / Math.exp(logGamma(1 + 1 / power)));
}

const STANDARD_LAWS = {
  beta: betaLaw,
  gamma: (mean, variance) => powerLaw(mean ** 2 / variance, 1, variance / mean),
  inv_gamma1: inverseRootLaw,
  inv_gamma2: (mean, variance) => powerLaw(2 + mean ** 2 / variance, -1, mean * (1 + mean ** 2 / variance)),
  weibull: weibullLaw,
} satisfies Record<string, (mean: number, variance: number) => Standard>;

function normalPrior(mean: number, deviation: number, from: number, to: number): Prior {
  const constant = Math.log(deviation * Math.sqrt(2 * Math.PI));
  return {
    ...{ shape: "normal", mean, deviation, mode: mean, from, to },
    logDensity: (x) => -(((x - mean) / deviation) ** 2) / 2 - constant,
    slope: (x) => (mean - x) / deviation ** 2,
    quantile: (probability, isAbove) => mean + (isAbove ? -deviation : deviation) * normalQuantile(probability),
  };
}

function uniformPrior(from: number, to: number): Prior {
  const [mean, width] = [(from + to) / 2, to - from];
  return {
    ...{ shape: "uniform", mean, deviation: width / Math.sqrt(12), mode: mean, from, to },
    logDensity: () => -Math.log(width),
    slope: () => 0,
    quantile: (probability, isAbove) => (isAbove ? to - probability * width : from + probability * width),
  };
}

function shiftedPrior(
  shape: keyof typeof STANDARD_LAWS,
  mean: number,
  deviation: number,
  from: number,
  to: number,
): Prior {
  const width = shape === "beta" ? to - from : 1;
  const law = STANDARD_LAWS[shape]((mean - from) / width, (deviation / width) ** 2);
  const pointAt = (t: number): number => (shape === "beta" ? 1 / (1 + Math.exp(-t)) : Math.exp(t));
  const logWidth = Math.log(width);
  return {
    ...{ shape, mean, deviation, mode: from + width * law.mode, from, to },
    logDensity: (x) => law.logDensity((x - from) / width) - logWidth,
    slope: (x) => law.slope((x - from) / width) / width,
    quantile(probability, isAbove = false) {
      if (probability === 0) return isAbove ? to : from;
      const isShort = (t: number): boolean => law.tails(pointAt(t))[Number(isAbove)] < probability !== isAbove;
      return from + width * pointAt(bisect(isShort, -WIDEST_LOGARITHM, WIDEST_LOGARITHM));
    },
  };
}

/** Throws if no distribution of that shape has these numbers. */
export function priorOf(entry: EstimatedEntry & { readonly prior: PriorShape }): Prior {
  const { name, prior: shape, mean = NaN, deviation = NaN, at } = entry;
  const refuse = (reason: string): never => {
    throw new SaddlepathError("invalid-value", `The ${shape} prior of ${name} ${reason}.`, { at });
  };
  if (shape === "uniform" && (entry.from !== undefined || entry.to !== undefined)) {
    if (!Number.isNaN(mean) || !Number.isNaN(deviation))
      refuse("takes its two ends, or its mean and standard deviation, but not both");
    const { from = NaN, to = NaN } = entry;
    return from < to && to - from < Infinity
      ? uniformPrior(from, to)
      : refuse("needs two finite ends, the lower one first");
  }
  if (!Number.isFinite(mean)) refuse("needs a finite mean");
  if (!(deviation > 0)) refuse("needs a standard deviation above 0");
  const isInverse = shape.startsWith("inv_gamma");
  if (deviation === Infinity && !isInverse) refuse("needs a finite standard deviation");
  if (shape === "uniform") return uniformPrior(mean - Math.sqrt(3) * deviation, mean + Math.sqrt(3) * deviation);
  if (shape === "normal") return normalPrior(mean, deviation, entry.from ?? -Infinity, entry.to ?? Infinity);
  const { from = 0, to = shape === "beta" ? 1 : Infinity } = entry;
  if (!(from > -Infinity && mean > from && mean < to))
    refuse(`has the mean ${short(mean)}, outside (${short(from)}, ${short(to)})`);
  if (isInverse && mean <= 0) refuse("needs a mean above 0");
  const largest = Math.sqrt((mean - from) * (to - mean));
  if (shape === "beta" && !(deviation < largest && to < Infinity))
    refuse(
      `cannot have the standard deviation ${short(deviation)}: with its mean and its ends, that must be below ${short(largest)}`,
    );
  // As in Dynare, an inverse gamma takes its mean before it is shifted.
  return shiftedPrior(shape, isInverse ? mean + from : mean, deviation, from, to);
}
