import { FirstOrderSolver, type FirstOrder } from "../perturbation/first-order.js";
import { pointToPerturb } from "../perturbation/perturb.js";
import { listRoots } from "../perturbation/roots.js";
import type { CheckStep } from "../results.js";
import type { ModelState } from "./state.js";

/** The `check` command. A failed Blanchard–Kahn condition is its finding, so the run goes on. */
export function checkStep(state: ModelState): CheckStep {
  const solver = new FirstOrderSolver(state.model);
  let first!: FirstOrder;
  state.keepingParameters(() => (first = solver.solve(pointToPerturb(state), state.options.qzCriterium)));
  if (first.determinacy.verdict !== "determinate") {
    const [{ code, message, hint }] = solver.failure(first).diagnostics;
    state.warn(code, message, { hint });
  }
  return { command: "check", eigenvalues: listRoots(first.roots()), determinacy: first.determinacy };
}
