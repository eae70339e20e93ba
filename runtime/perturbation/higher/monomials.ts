import { unsignedZero } from "../../core/names.js";
import type { Dense } from "../../linalg/matrix.js";
import { forEachEntry } from "../../linalg/symmetric.js";
import type { HigherTerms } from "./terms.js";

/** A term of the rule: a product of entries of s, and of the perturbation parameter to the power `risk`. */
export interface Monomial {
  readonly factors: readonly number[];
  readonly risk: number;
  /** For each variable, with factorials and symmetry folded in. */
  readonly coefficients: Float64Array;
}

/** The terms after the linear ones, by rising order, without those whose coefficients are all zero. */
export function monomialsOf(
  { second, secondRisk, third, riskSlope, thirdRisk }: HigherTerms,
  inputs: number,
): Monomial[] {
  const monomials: Monomial[] = [];
  const add = (factors: number[], risk: number, weight: number, { rows, cols, data }: Dense, column: number): void => {
    const coefficients = new Float64Array(rows);
    let isZero = true;
    for (let i = 0; i < rows; i++)
      isZero = (coefficients[i] = unsignedZero(weight * data[i * cols + column])) === 0 && isZero;
    if (!isZero) monomials.push({ factors, risk, coefficients });
  };
  const asColumn = (data: Float64Array): Dense => ({ rows: data.length, cols: 1, data });
  add([], 2, 1 / 2, asColumn(secondRisk), 0);
  forEachEntry(2, inputs, (factors, orderings, column) => add(factors, 0, orderings / 2, second, column));
  if (thirdRisk) add([], 3, 1 / 6, asColumn(thirdRisk), 0);
  if (riskSlope) forEachEntry(1, inputs, (factors, _, column) => add(factors, 2, 1 / 2, riskSlope, column));
  if (third) forEachEntry(3, inputs, (factors, orderings, column) => add(factors, 0, orderings / 6, third, column));
  return monomials;
}
