import type { Model } from "../core/model.js";
import type { Rule } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import type { Approximation } from "./approximation.js";

/** The policy and transition functions, term by term. */
export function ruleTable(model: Model, approximation: Approximation): Rule {
  const { states, g } = approximation.linear;
  const variables = allVariables(model);
  const factors = [...states.map((index) => `${variables[index]}(-1)`), ...model.shocks];
  const terms = factors.map((factor, column) => ({
    of: [factor],
    coefficients: new Float64Array(g.rows).map((_, row) => g.data[row * g.cols + column]),
  }));
  return { order: approximation.order, variables, terms: [...terms, ...approximation.higherTerms(factors)] };
}
