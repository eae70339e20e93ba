import { SaddlepathError } from "../core/errors.js";
import type { DynamicFunction, Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { maxAbs } from "../linalg/matrix.js";
import { DEFAULT_TOLERANCE } from "../steady/accuracy.js";
import { SteadyCheck } from "../steady/check.js";
import { staticResiduals } from "../steady/residuals.js";

/** The model with each equation replaced by its tangent at the steady state: `linear_approximation`. */
export function linearizedAt(model: Model, point: Point): Model {
  const { sparsity } = model.dynamic;
  if (
    new SteadyCheck(model).violated(point.y, point.x, point.p).length > 0 &&
    maxAbs(staticResiduals(model, point.y, point.x, point.p)) > DEFAULT_TOLERANCE
  )
    throw new SaddlepathError(
      "steady-state",
      "linear_approximation needs a steady state, and the values in force are none.",
      { hint: "Put steady; before the simulation." },
    );
  const centre = steadyPoint(point);
  const slopes = new Float64Array(sparsity.flat().length);
  model.dynamic.jacobian(centre, point.p, centre.subarray(2 * point.y.length), slopes);
  const residual: DynamicFunction = (z, _parameters, _steady, out) => {
    let entry = 0;
    sparsity.forEach(
      (columns, row) =>
        (out[row] = columns.reduce((sum, column) => sum + slopes[entry++] * (z[column] - centre[column]), 0)),
    );
  };
  return {
    ...model,
    dynamic: { ...model.dynamic, residual, jacobian: (_z, _parameters, _steady, out) => out.set(slopes) },
  };
}
