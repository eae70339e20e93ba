import type { GivenOptions } from "../core/options.js";

/** The options on which the values in force depend. */
export interface StateOptions {
  /** Periods to simulate. */
  readonly periods: number;
  /** Dynare's choice of algorithm. It matters only where it picks one that honours bounds. */
  readonly solveAlgo: number;
}

export const STATE_DEFAULTS: StateOptions = { periods: 0, solveAlgo: 4 };

/** Dynare's numbers for LMMCP and PATH. */
const COMPLEMENTARITY_SOLVERS = [10, 11];

export function solvesComplementarity(given: GivenOptions): boolean {
  return COMPLEMENTARITY_SOLVERS.includes(given.solveAlgo as number);
}
