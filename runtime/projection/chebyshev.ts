import { dense, type Dense } from "../linalg/matrix.js";
import { combinations, productGrid, stretch, upTo, type Basis, type Interval } from "./basis.js";
import { ChebyshevTerms } from "./polynomial.js";

export interface ChebyshevGrid {
  readonly method: "chebyshev";
  readonly nodeKind: "roots" | "extrema";
  readonly nodes: readonly number[];
  /** One number for a complete polynomial, and a list for a tensor product. */
  readonly degree: number | readonly number[];
}

/** The nodes are the cosines of these angles, rising. */
function anglesOf(count: number, isExtrema: boolean): number[] {
  return upTo(count).map((i) => Math.PI * (1 - (isExtrema ? i / (count - 1) : (i + 0.5) / count)));
}

/** Values to coefficients along one state, by the discrete orthogonality of the polynomials on their nodes. */
function cosineTransform(count: number, degree: number, isExtrema: boolean): Dense {
  const angles = anglesOf(count, isExtrema);
  const rows = upTo(degree + 1).flatMap((k) => {
    const weighted = angles.map((angle, i) => Math.cos(k * angle) * (isExtrema && i % (count - 1) === 0 ? 0.5 : 1));
    const norm = weighted.reduce((sum, value, i) => sum + value * Math.cos(k * angles[i]), 0);
    return weighted.map((value) => value / norm);
  });
  return dense(degree + 1, count, Float64Array.from(rows));
}

/** Applies the transform to the middle index of an array of `outer` × its columns × the rest. */
function alongAxis({ rows, cols, data }: Dense, values: Float64Array, outer: number): Float64Array {
  const inner = values.length / (outer * cols);
  const out = new Float64Array(outer * rows * inner);
  for (let block = 0; block < outer; block++) {
    for (let k = 0; k < rows; k++) {
      for (let i = 0; i < cols; i++) {
        const [to, from, weight] = [(block * rows + k) * inner, (block * cols + i) * inner, data[k * cols + i]];
        for (let m = 0; m < inner; m++) out[to + m] += weight * values[from + m];
      }
    }
  }
  return out;
}

export function chebyshevBasis({ nodeKind, nodes, degree }: ChebyshevGrid, domain: readonly Interval[]): Basis {
  const isExtrema = nodeKind === "extrema";
  const degrees = typeof degree === "number" ? nodes.map(() => degree) : degree;
  const powers = degrees.map((most) => upTo(most + 1));
  const terms = typeof degree === "number" ? combinations(powers, (power) => power, degree) : combinations(powers);
  const places = terms.map((term) => term.reduce((flat, power, j) => flat * (degrees[j] + 1) + power, 0));
  const transforms = nodes.map((count, j) => cosineTransform(count, degrees[j], isExtrema));
  const axes = nodes.map((count, j) =>
    Float64Array.from(anglesOf(count, isExtrema), (angle) => stretch(Math.cos(angle), domain[j])),
  );
  const polynomials = new ChebyshevTerms(terms, domain);
  return {
    grid: productGrid(axes),
    axes,
    terms,
    fit({ cols, data }) {
      let outer = 1;
      for (const transform of transforms) [data, outer] = [alongAxis(transform, data, outer), outer * transform.rows];
      const weights = dense(terms.length, cols);
      places.forEach((place, t) => weights.data.set(data.subarray(place * cols, (place + 1) * cols), t * cols));
      return weights;
    },
    policy: (weights) => polynomials.policy(weights),
  };
}
