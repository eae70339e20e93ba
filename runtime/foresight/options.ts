import { optionsOf, type GivenOptions } from "../core/options.js";
import { solvesComplementarity } from "../state/options.js";

export interface BoundOptions {
  /** Whether `mcp` tags apply. */
  readonly lmmcp: boolean;
  readonly stackSolveAlgo: number;
}

const DEFAULTS: BoundOptions = { lmmcp: false, stackSolveAlgo: 0 };

/** Dynare's number for the method of perfect foresight that hands all periods to the solver of `solve_algo`. */
const STACKED_BY_SOLVER = 7;

/** Whether `mcp` tags apply under perfect foresight. */
export function honoursTags(given: GivenOptions): boolean {
  const { lmmcp, stackSolveAlgo } = optionsOf(DEFAULTS, given);
  return lmmcp || (stackSolveAlgo === STACKED_BY_SOLVER && solvesComplementarity(given));
}
