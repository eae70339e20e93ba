import { optionsOf } from "../core/options.js";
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

export const perturbationOptions = ({ options }: ModelState): PerturbationOptions =>
  optionsOf(PERTURBATION_DEFAULTS, options);
