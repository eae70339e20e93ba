import type { Root } from "../core/errors.js";
import type { Determinacy } from "../core/results.js";
import { refuseDiscretion } from "../perturbation/failures.js";
import { FirstOrderSolver, type FirstOrder } from "../perturbation/first-order.js";
import { perturbationOptions } from "../perturbation/options.js";
import { pointToPerturb } from "../perturbation/perturb.js";
import { listRoots } from "../perturbation/roots.js";
import type { Run } from "./run.js";

export interface CheckStep {
  readonly command: "check";
  /** By rising modulus. */
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
}

/** A failed Blanchard–Kahn condition is its finding, so the run goes on. */
export function runCheck({ state, give }: Run): void {
  refuseDiscretion(state.model, "check");
  const solver = new FirstOrderSolver(state.model);
  let first!: FirstOrder;
  state.keepingParameters(() => (first = solver.solve(pointToPerturb(state), perturbationOptions(state).qzCriterium)));
  if (first.determinacy.verdict !== "determinate") {
    const [{ code, message, hint }] = solver.failure(first).diagnostics;
    state.warn(code, message, { hint });
  }
  give({ command: "check", eigenvalues: listRoots(first.roots()), determinacy: first.determinacy });
}
