import type { Equation, Model } from "../core/model.js";
import { unknownCount } from "../core/variables.js";

/** The equations of the long-run model, one for each of its unknowns. */
export function staticEquations(model: Model): readonly Equation[] {
  return model.static.equations ?? model.equations.slice(0, unknownCount(model));
}

/** The left side minus the right side of each of `staticEquations`. */
export function staticResiduals(model: Model, y: Float64Array, x: Float64Array, p: Float64Array): Float64Array {
  const residuals = new Float64Array(unknownCount(model));
  for (const section of model.static.sections) section.residual(y, x, p, residuals);
  return residuals;
}

export const closedFormName = (model: Model): string => model.static.closedForm?.file ?? "steady_state_model";
