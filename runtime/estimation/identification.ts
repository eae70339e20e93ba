// Finds what no data could tell apart. Along such a direction the likelihood has no slope whatever the data are, so the
// gradients for many made-up samples all stand at right angles to it.

import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { NormalGenerator } from "../analysis/normal-generator.js";
import { inWords } from "../core/names.js";
import { Likelihood } from "./likelihood.js";

/** So many more samples than quantities keep the smallest singular value from being small by chance. */
const SPARE_SAMPLES = 6;
/** An exact gradient leaves about 1e-13 along such a direction, and weak identification rarely less than 1e-5. */
const NO_SLOPE = { exact: 1e-9, differences: 1e-6 };
/** A slope this small beside the largest is rounding. */
const ROUNDING = 1e-12;
/** A quantity with a smaller share of a direction is not part of it. */
const LEAST_SHARE = 1e-4;
/** A sum and a product of equal values part only at second order, so the move that tells them apart is large. */
const TRIAL_MOVE = 0.2;
/** Two log likelihoods that differ by less are the same. */
const SAME = 1e-7;

/** Gradients for the data with noise added, in units of the scales. */
function gradientsAt(original: Likelihood, x: Float64Array, scales: ArrayLike<number>): number[][] {
  const { model, problem } = original;
  const values = problem.sample.values.slice();
  const likelihood = new Likelihood(model, { ...problem, sample: { ...problem.sample, values } });
  likelihood.adopt(original.footing());
  const series = problem.observed.length;
  const changes = problem.observed.map((_, i) => {
    const own = values.filter((value, k) => k % series === i && !Number.isNaN(value));
    return Math.sqrt(own.reduce((sum, value, t) => sum + (value - (own[t - 1] ?? value)) ** 2, 0) / own.length) || 1;
  });
  const [random, noise] = [new NormalGenerator(1), values.slice()];
  return Array.from({ length: x.length + SPARE_SAMPLES }, () => {
    random.fill(noise);
    noise.forEach((draw, k) => (values[k] = problem.sample.values[k] + changes[k % series] * draw));
    const gradient = new Float64Array(x.length);
    likelihood.likelihoodGradient(x, gradient);
    return Array.from(gradient, (slope, k) => slope * scales[k]);
  });
}

/** The same space, spanned by directions that each have as few quantities as elimination leaves. */
function sparseBasis(directions: number[][]): number[][] {
  for (const [k, direction] of directions.entries()) {
    const sizes = direction.map(Math.abs);
    const pivot = sizes.indexOf(Math.max(...sizes));
    directions[k] = direction.map((share) => share / direction[pivot]);
    for (const [m, other] of directions.entries())
      if (m !== k) other.splice(0, Infinity, ...other.map((share, i) => share - other[pivot] * directions[k][i]));
  }
  return directions;
}

/** Each moves the quantities and leaves the likelihood of any data as it is. */
export function unidentifiedDirections(likelihood: Likelihood, x: Float64Array, scales: ArrayLike<number>): number[][] {
  const gradients = new Matrix(gradientsAt(likelihood, x, scales));
  const least = NO_SLOPE[likelihood.hasUsedDifferences ? "differences" : "exact"];
  const lengths = gradients
    .transpose()
    .to2DArray()
    .map((column) => Math.hypot(...column));
  const longest = Math.max(...lengths);
  const units = lengths.map((length) => (length > ROUNDING * longest ? length : Infinity));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(gradients.divRowVector(units), {
    computeLeftSingularVectors: false,
  });
  const flat = rightSingularVectors
    .transpose()
    .to2DArray()
    .filter((_, m) => diagonal[m] < least);
  return sparseBasis(flat).map((direction) =>
    direction.map((share, k) =>
      Math.abs(share) < LEAST_SHARE ? 0 : (share * scales[k]) / (units[k] < Infinity ? units[k] : 1),
    ),
  );
}

/** For two quantities, a move by the share t that keeps each form. */
const FORMS: Readonly<Record<string, (a: number, b: number, t: number) => [number, number]>> = {
  product: (a, b, t) => [a * (1 + t), b / (1 + t)],
  ratio: (a, b, t) => [a * (1 + t), b * (1 + t)],
  sum: (a, b, t) => [a + t * (a || b), b - t * (a || b)],
  difference: (a, b, t) => [a + t * (a || b), b + t * (a || b)],
};

/** As in "kappa and tau enter only as a product". */
export function describeDirection(likelihood: Likelihood, x: Float64Array, direction: readonly number[]): string {
  const { names } = likelihood;
  const moved = [...names.keys()].filter((k) => direction[k] !== 0);
  const subject = inWords(moved.map((k) => names[k]));
  if (moved.length === 1) return `${subject} has no effect on the likelihood`;
  const [a, b] = moved;
  const here = likelihood.logLikelihood(x);
  const form = Object.keys(moved.length === 2 ? FORMS : {}).find((name) =>
    [TRIAL_MOVE, -TRIAL_MOVE].some((share) => {
      const [first, second] = FORMS[name](x[a], x[b], share);
      return first !== x[a] && Math.abs(likelihood.logLikelihood(x.with(a, first).with(b, second)) - here) < SAME;
    }),
  );
  return `${subject} enter only ${form ? `as a ${form}` : "together"}`;
}
