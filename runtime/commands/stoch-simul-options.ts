import { ANALYSIS_DEFAULTS, type AnalysisOptions } from "../analysis/defaults.js";
import type { FilterChoice } from "../analysis/file-filters.js";
import { optionsOf, type GivenOptions } from "../core/options.js";
import { PERTURBATION_DEFAULTS, type PerturbationOptions } from "../perturbation/options.js";
import { STATE_DEFAULTS, type StateOptions } from "../state/options.js";

export interface StochSimulOptions extends PerturbationOptions, AnalysisOptions, FilterChoice, StateOptions {
  /** Frequencies on which filtered theoretical moments are integrated. */
  readonly filterGrid: number;
  /** Series simulated; only the first gives moments. */
  readonly simulReplic: number;
  /** The rule, moments, responses and simulation are of the variables' logarithms. */
  readonly loglinear: boolean;
  /** The shocks that get impulse responses; empty for all. */
  readonly irfShocks: readonly string[];
  /** Responses to a shock of size 1, times 100; above first order, to one of size 0.01. */
  readonly relativeIrf: boolean;
  /** Horizons of the conditional variance decomposition. */
  readonly horizons: readonly number[];
  readonly moments: boolean;
  readonly decomposition: boolean;
  /** These five shorten what is shown, never what is computed. */
  readonly print: boolean;
  readonly printSummary: boolean;
  readonly printFunctions: boolean;
  readonly printCorrelations: boolean;
  readonly graph: boolean;
}

const DEFAULTS: StochSimulOptions = {
  ...PERTURBATION_DEFAULTS,
  ...ANALYSIS_DEFAULTS,
  ...STATE_DEFAULTS,
  hpFilter: 0,
  oneSidedHpFilter: 0,
  bandpass: [],
  filterGrid: 512,
  simulReplic: 1,
  loglinear: false,
  irfShocks: [],
  relativeIrf: false,
  horizons: [],
  moments: true,
  decomposition: true,
  print: true,
  printSummary: true,
  printFunctions: true,
  printCorrelations: true,
  graph: true,
};

export const stochSimulOptions = ({ options }: { readonly options: GivenOptions }): StochSimulOptions =>
  optionsOf(DEFAULTS, options);
