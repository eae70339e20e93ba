import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { short } from "../core/names.js";
import { steadyPoint, type Point } from "../core/point.js";
import { dense, type Dense } from "../linalg/matrix.js";

/** value + slope·ŷ + ½ ŷᵀ·curvature·ŷ, in the deviations of all variables. */
export interface Expansion {
  readonly value: number;
  readonly slope: Float64Array;
  readonly curvature: Dense;
}

export function expandObjective({ planner }: Model, point: Point): Expansion {
  const { objective, slopes, curvature: pairs } = planner!;
  const n = point.y.length;
  const [z, out] = [steadyPoint(point), new Float64Array(1 + slopes.length + pairs.length)];
  objective(z, point.p, z.subarray(2 * n), out);
  if (!out.every(Number.isFinite))
    throw new SaddlepathError(
      "not-differentiable",
      "The planner's objective, or a derivative of it, is not a finite number at the steady state.",
      {
        hint: "Check that each of its parameters has a value.",
      },
    );
  const [slope, curvature] = [new Float64Array(n), dense(n, n)];
  slopes.forEach((variable, k) => (slope[variable] = out[1 + k]));
  pairs.forEach(([i, j], k) => (curvature.data[i * n + j] = curvature.data[j * n + i] = out[1 + slopes.length + k]));
  return { value: out[0], slope, curvature };
}

export function discountOf({ planner }: Model, p: Float64Array): number {
  const discount = p[planner!.discount];
  if (discount >= 0 && discount <= 1) return discount;
  throw new SaddlepathError("invalid-value", `planner_discount is ${short(discount)}, and must lie between 0 and 1.`);
}
