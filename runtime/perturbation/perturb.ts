import type { LinearRule } from "../analysis/linear-rule.js";
import { shockFactor } from "../analysis/shock-factor.js";
import type { Dense } from "../linalg/matrix.js";
import type { Model } from "../model.js";
import type { ModelState } from "../program/state.js";
import type { Determinacy } from "../results.js";
import { unsupportedOrder } from "./failures.js";
import type { FirstOrderSolver } from "./first-order.js";

/** A solved model, in plain numbers. It shares nothing with the state or the solver that made it. */
export interface Perturbation {
  readonly parameters: Float64Array;
  readonly determinacy: Determinacy;
  /** As `listRoots` reads them. */
  readonly roots: Float64Array;
  readonly rule: LinearRule;
  /** The lower Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
}

/** A linear model has no terms above first order, so any order will do for it. */
export function requireSupportedOrder(model: Model, order: number): void {
  if (order > 1 && !model.linear) throw unsupportedOrder(order);
}

/** Solves the model at the values in force, or throws. */
export function perturb(state: ModelState, solver: FirstOrderSolver): Perturbation {
  const point = state.findSteadyState();
  const impulses = shockFactor(state.model.shocks, state.sigma, state.sigmaAt);
  const first = solver.solve(point, state.options.qzCriterium);
  const { determinacy, roots, rule } = first;
  if (rule === undefined) throw solver.failure(first);
  return { parameters: state.p.slice(), determinacy, roots, rule, impulses };
}
