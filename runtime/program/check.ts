import { blanchardKahn } from "../perturbation/failures.js";
import { FirstOrderSolver } from "../perturbation/first-order.js";
import { listRoots } from "../perturbation/roots.js";
import type { CheckStep } from "../results.js";
import type { ModelState } from "./state.js";

/** The `check` command. A failed Blanchard–Kahn condition is its finding, so the run goes on. */
export function checkStep(state: ModelState): CheckStep {
  state.findSteadyState();
  const { determinacy, roots } = new FirstOrderSolver(state.model).solve(state, state.options.qzCriterium);
  const eigenvalues = listRoots(roots);
  if (determinacy.verdict !== "determinate") {
    const [{ code, message, hint }] = blanchardKahn(state.model, determinacy, eigenvalues).diagnostics;
    state.warn(code, message, { hint });
  }
  return { command: "check", eigenvalues, determinacy };
}
