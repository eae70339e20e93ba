import type { Dense } from "../../linalg/matrix.js";

/**
 * Derivatives of the policy function in s = (y⁻, u) and in the perturbation parameter σ, a row for each variable and
 * packed columns:
 *
 *   y − ȳ = g_s·s + ½ g_ss(s, s) + ½ g_σσ + ⅙ g_sss(s, s, s) + ½ g_σσs·s + ⅙ g_σσσ.
 */
export interface HigherTerms {
  readonly second: Dense;
  readonly secondRisk: Float64Array;
  readonly third?: Dense;
  readonly riskSlope?: Dense;
  readonly thirdRisk?: Float64Array;
}
