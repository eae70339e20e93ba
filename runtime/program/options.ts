/** The options of a file's commands. One given to a command stays in force for later commands. */
export interface Options {
  order: number;
  /** Periods of each impulse response; 0 for none. */
  irf: number;
  /** Periods to simulate; 0 for theoretical moments. */
  periods: number;
  drop: number;
  /** Lags of autocorrelation. */
  ar: number;
  /** λ of the Hodrick–Prescott filter; 0 for none. */
  hpFilter: number;
  /** Frequencies on which filtered theoretical moments are integrated. */
  filterGrid: number;
  /** Runs averaged in an impulse response above first order. */
  replic: number;
  drAlgo: number;
  seed: number;
  /** A root is stable below this modulus. */
  qzCriterium: number;
  /** False under `nomoments`. */
  moments: boolean;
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
  ar: 5,
  hpFilter: 0,
  filterGrid: 512,
  replic: 50,
  drAlgo: 0,
  seed: 0,
  qzCriterium: 1 + 1e-6,
  moments: true,
  print: true,
  printFunctions: true,
  printCorrelations: true,
  graph: true,
};
