import { stochSimulOptions, type StochSimulOptions } from "../../../runtime/commands/stoch-simul-options.js";
import { PERTURBATION_DEFAULTS } from "../../../runtime/perturbation/options.js";
import type { Command } from "../../parse/syntax.js";
import { each, flag, integer, real, type OptionRules } from "../mod/option-rules.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { listedUnknowns, type Descriptor } from "./descriptor.js";
import { notesOf } from "./policy/notes.js";
import { SOLVE_ALGO } from "./steady.js";

export const STOCH_SIMUL_RULES: OptionRules<StochSimulOptions & { linear: boolean }> = {
  order: integer("order", 1),
  linear: flag({ linear: true }),
  irf: integer("irf", 0),
  periods: integer("periods", 0),
  simul: flag({}),
  simul_seed: integer("seed", 0),
  drop: integer("drop", 0),
  ar: integer("ar", 0),
  replic: integer("replic", 1),
  dr_algo: integer("drAlgo", 0, 1),
  hp_filter: real("hpFilter", 0),
  hp_ngrid: integer("filterGrid", 2),
  filtered_theoretical_moments_grid: integer("filterGrid", 2),
  qz_criterium: real("qzCriterium", 0),
  one_sided_hp_filter: real("oneSidedHpFilter", 0),
  bandpass_filter: { kind: "band", field: "bandpass" },
  conditional_variance_decomposition: { kind: "horizons", field: "horizons" },
  irf_shocks: { kind: "shocks", field: "irfShocks" },
  relative_irf: flag({ relativeIrf: true }),
  loglinear: flag({ loglinear: true }),
  pruning: flag({ pruning: true }),
  simul_replic: integer("simulReplic", 1),
  nodecomposition: flag({ decomposition: false }),
  nomoments: flag({ moments: false }),
  nocorr: flag({ printCorrelations: false }),
  nomodelsummary: flag({ printSummary: false }),
  nofunctions: flag({ printFunctions: false }),
  noprint: flag({ print: false }),
  print: flag({ print: true }),
  nograph: flag({ graph: false }),
  graph: flag({ graph: true }),
  solve_algo: SOLVE_ALGO,
  ...each(
    "accepted",
    `nodisplay graph_format tex irf_plot_threshold dr_display_tol aim_solver k_order_solver sylvester
    sylvester_fixed_point_tol dr dr_cycle_reduction_tol dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter
    qz_zero_threshold contemporaneous_correlation dr_cycle_reduction_maxiter lyapunov lyapunov_fixed_point_tol
    lyapunov_doubling_tol lyapunov_complex_threshold diagonal_only`,
  ),
  ...each("unsupported", "partial_information spectral_density"),
};

/** Of all options, Dynare resets only the order: each stoch_simul that gives none solves at the default. */
export function setStochasticOptions(
  program: ProgramBuilder,
  command: Command,
  usualOrder = program.settings.planner?.isDiscretionary ? 1 : PERTURBATION_DEFAULTS.order,
  moreRules: OptionRules<object> = {},
): void {
  const { linear, ...options } = program.options<StochSimulOptions & { linear: boolean }>(
    { ...STOCH_SIMUL_RULES, ...moreRules },
    command.options,
  );
  const {
    settings,
    knownOptions: { order: lastOrder = PERTURBATION_DEFAULTS.order },
  } = program;
  const order = linear || settings.linear ? 1 : (options.order ?? usualOrder);
  if (order > 1 && options.order === undefined && lastOrder !== order) {
    const message = `As in Dynare, this command solves at order ${order}, since it gives none; the earlier order ${lastOrder} does not carry over.`;
    program.context.problems.note("order-reset", message, command.at);
  }
  program.setOptions({ ...options, order });
}

/** Solves at the options in force, and notes what MATLAB code can then read. */
export function solveStochastically(
  program: ProgramBuilder,
  command: "stoch_simul" | "resol",
  names: readonly string[],
  at: number,
): void {
  const { order, irf, ar, loglinear, periods } = stochSimulOptions({ options: program.knownOptions });
  if (!program.stopped && !program.settings.linear) program.highestOrder = Math.max(program.highestOrder, order);
  if (command === "resol") program.run("solution", command, {}, at);
  else program.run("solution", command, { names }, at);
  notesOf(program).isForesight = false;
  program.lastList = names;
  program.lastResult = { listed: names.length > 0 ? names : program.context.names.variables, irf, ar, loglinear };
  if (periods > 0) program.simulated = { periods, isForesight: false };
}

/** MATLAB code calls it as a function; it is no statement. */
export const resolCommand: Descriptor = {
  keywords: [],
  read: (program, { at }) => solveStochastically(program, "resol", [], at),
};

export const stochSimulCommand: Descriptor = {
  keywords: ["stoch_simul"],
  read(program, command) {
    setStochasticOptions(program, command);
    solveStochastically(program, "stoch_simul", listedUnknowns(program, command), command.at);
  },
};
