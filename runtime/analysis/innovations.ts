import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyTransposedInto } from "../linalg/multiply.js";
import { NormalGenerator } from "./normal-generator.js";

/** Each call writes the innovations of the next periods: a row for each period, a column for each shock. */
export type Innovations = (out: Dense) => void;

/** Normal draws with covariance L·Lᵀ. They go period by period, so a longer simulation begins as a shorter one. */
export function randomInnovations(factor: Dense, seed: number): Innovations {
  const generator = new NormalGenerator(seed);
  let draws: Dense | undefined;
  return (out) => {
    if (draws?.rows !== out.rows) draws = dense(out.rows, out.cols);
    generator.fill(draws.data);
    multiplyTransposedInto(out, draws, factor);
  };
}

/** The given series, by the index of their shock, and 0 elsewhere. */
export function givenInnovations(series: ReadonlyMap<number, Float64Array>): Innovations {
  let first = 0;
  return ({ rows, cols, data }) => {
    data.fill(0);
    for (const [shock, values] of series) {
      values.subarray(first, first + rows).forEach((value, t) => (data[t * cols + shock] = value));
    }
    first += rows;
  };
}
