import type { ModelState } from "../state/state.js";

export interface PerturbationOptions {
  readonly order: number;
  /** A root is stable below this modulus. */
  readonly qzCriterium: number;
  readonly drAlgo: number;
  readonly pruning: boolean;
}

export const PERTURBATION_DEFAULTS: PerturbationOptions = {
  order: 2,
  qzCriterium: 1 + 1e-6,
  drAlgo: 0,
  pruning: false,
};

/** Field by field, since every solve asks. */
export function perturbationOptions({ options }: ModelState): PerturbationOptions {
  const given = options as Partial<PerturbationOptions>;
  return {
    order: given.order ?? PERTURBATION_DEFAULTS.order,
    qzCriterium: given.qzCriterium ?? PERTURBATION_DEFAULTS.qzCriterium,
    drAlgo: given.drAlgo ?? PERTURBATION_DEFAULTS.drAlgo,
    pruning: given.pruning ?? PERTURBATION_DEFAULTS.pruning,
  };
}
