import type { Judge } from "./first-order.js";

const NO_ROOTS = (): Float64Array => new Float64Array(0);

/**
 * Counts roots stage by stage, for a caller that needs no explanation. An explosive root too many in one stage may make
 * up for one too few in another, as under passive monetary and active fiscal policy; then it gives no verdict.
 */
export const quickVerdict: Judge = ({ stages, solved }, jacobian, units, criterium) => {
  let [explosiveRoots, forwardVariables] = [0, 0];
  for (let k = solved; k < stages.length; k++) {
    const { roots, ownLeads } = stages[k];
    // The stage that failed has its roots already, unless doubling passed it.
    if (k > solved || !stages[k].hasRoots) stages[k].solve(jacobian, units, criterium, true);
    if (Number.isNaN(roots[0])) return undefined;
    for (let i = 0; i < roots.length; i += 2) if (!(Math.hypot(roots[i], roots[i + 1]) < criterium)) explosiveRoots++;
    forwardVariables += ownLeads;
  }
  if (explosiveRoots === forwardVariables) return undefined;
  const verdict = explosiveRoots < forwardVariables ? "indeterminate" : "unstable";
  return { determinacy: { verdict, explosiveRoots, forwardVariables }, roots: NO_ROOTS };
};
