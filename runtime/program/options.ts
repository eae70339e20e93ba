/** The options of a file's commands. One given to a command stays in force for later commands. */
export interface Options {
  order: number;
  /** Periods of each impulse response; 0 for none. */
  irf: number;
  /** Periods to simulate; 0 for theoretical moments. */
  periods: number;
  drop: number;
  /** Periods that `simulate` in the API throws away first, unless it is told otherwise. */
  burnIn: number;
  /** Lags of autocorrelation. */
  ar: number;
  /** λ of the Hodrick–Prescott filter; 0 for none. */
  hpFilter: number;
  /** λ of the one-sided Hodrick–Prescott filter, for simulated moments; 0 for none. */
  oneSidedHpFilter: number;
  /** The shortest and the longest cycle that the band-pass filter keeps; empty for none. */
  bandpass: readonly number[];
  /** Frequencies on which filtered theoretical moments are integrated. */
  filterGrid: number;
  /** Runs averaged in an impulse response above first order. */
  replic: number;
  /** Series simulated; only the first gives moments. */
  simulReplic: number;
  pruning: boolean;
  drAlgo: number;
  /** The rule, moments, responses and simulation are of the variables' logarithms. */
  loglinear: boolean;
  /** The shocks that get impulse responses; empty for all. */
  irfShocks: readonly string[];
  /** Responses to a shock of size 1, times 100; above first order, to one of size 0.01. */
  relativeIrf: boolean;
  /** Horizons of the conditional variance decomposition. */
  horizons: readonly number[];
  seed: number;
  /** Whether `mcp` tags apply. */
  lmmcp: boolean;
  /** Dynare's choices of algorithm. They matter only where they pick one that honours bounds. */
  solveAlgo: number;
  stackSolveAlgo: number;
  /** A root is stable below this modulus. */
  qzCriterium: number;
  /** False under `nomoments`. */
  moments: boolean;
  /** False under `nodecomposition`. */
  decomposition: boolean;
  /** These four shorten what is shown, never what is computed. */
  print: boolean;
  printFunctions: boolean;
  printCorrelations: boolean;
  graph: boolean;
}

export const DEFAULT_OPTIONS: Readonly<Options> = {
  order: 2,
  irf: 40,
  periods: 0,
  drop: 100,
  burnIn: 0,
  ar: 5,
  hpFilter: 0,
  oneSidedHpFilter: 0,
  bandpass: [],
  filterGrid: 512,
  replic: 50,
  simulReplic: 1,
  pruning: false,
  drAlgo: 0,
  loglinear: false,
  irfShocks: [],
  relativeIrf: false,
  horizons: [],
  seed: 0,
  lmmcp: false,
  solveAlgo: 4,
  stackSolveAlgo: 0,
  qzCriterium: 1 + 1e-6,
  moments: true,
  decomposition: true,
  print: true,
  printFunctions: true,
  printCorrelations: true,
  graph: true,
};

/** Dynare's numbers for LMMCP and PATH, and for the method of perfect foresight that hands all periods to them. */
const COMPLEMENTARITY_SOLVERS = [10, 11];
const STACKED_BY_SOLVER = 7;

export function solvesComplementarity({ solveAlgo }: Options): boolean {
  return COMPLEMENTARITY_SOLVERS.includes(solveAlgo);
}

/** Whether `mcp` tags apply under perfect foresight. */
export function honoursTags(options: Options): boolean {
  return options.lmmcp || (options.stackSolveAlgo === STACKED_BY_SOLVER && solvesComplementarity(options));
}
