import { CENTRE, UNKNOWNS } from "./states.js";

/** A term is a product of Chebyshev polynomials, one of each degree in each state, with a coefficient for each of UNKNOWNS. */
declare const TERMS: readonly { degrees: readonly number[]; coefficients: readonly number[] }[];

const polynomials = CENTRE.map(
  (_, j) => new Float64Array(TERMS.reduce((n, { degrees }) => Math.max(n, degrees[j] + 1), 2)),
);

/** `shares` places each state in its domain, from 0 to 1. */
export function policy(shares: Float64Array, levels: Float64Array): void {
  for (let j = 0; j < shares.length; j++) {
    const values = polynomials[j];
    values[0] = 1;
    values[1] = 2 * shares[j] - 1;
    for (let k = 2; k < values.length; k++) values[k] = 2 * values[1] * values[k - 1] - values[k - 2];
  }
  levels.fill(0);
  for (const { degrees, coefficients } of TERMS) {
    let product = 1;
    for (let j = 0; j < degrees.length; j++) product *= polynomials[j][degrees[j]];
    for (let i = 0; i < UNKNOWNS.length; i++) levels[UNKNOWNS[i]] += coefficients[i] * product;
  }
}
