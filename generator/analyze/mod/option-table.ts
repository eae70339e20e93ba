export type OptionValue = number | boolean | readonly number[] | readonly string[];

export type OptionRule =
  /** Takes no value, and sets these fields. */
  | { readonly kind: "flag"; readonly sets: Readonly<Record<string, OptionValue>> }
  | { readonly kind: "integer" | "number"; readonly field: string; readonly least: number; readonly most?: number }
  /** Rising whole numbers from 1, as `4`, `[1 4 8]` or `[1:8]`. */
  | { readonly kind: "horizons"; readonly field: string }
  /** The shortest and the longest cycle that a filter passes. */
  | { readonly kind: "band"; readonly field: string }
  | { readonly kind: "shocks"; readonly field: string }
  /** Picks an algorithm or a picture format, and so changes no result. */
  | { readonly kind: "accepted" }
  | { readonly kind: "unsupported" };

type Rules = Readonly<Record<string, OptionRule>>;

const flag = (sets: Record<string, OptionValue>): OptionRule => ({ kind: "flag", sets });
const integer = (field: string, least: number, most?: number): OptionRule => ({ kind: "integer", field, least, most });
const number = (field: string, least: number): OptionRule => ({ kind: "number", field, least });
const all = (kind: "accepted" | "unsupported", names: string): Rules =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, { kind }]));

const SOLVE_ALGO = integer("solveAlgo", 0);
const STEADY: Rules = {
  maxit: integer("maxIterations", 1),
  tolf: number("tolerance", 0),
  nocheck: flag({ noCheck: true }),
  solve_algo: SOLVE_ALGO,
  ...all("accepted", "markowitz tolx homotopy_mode homotopy_steps homotopy_force_continue"),
};
const FORESIGHT_SETUP: Rules = { periods: integer("periods", 1), ...all("unsupported", "datafile endval_steady") };
const FORESIGHT_SOLVER: Rules = {
  lmmcp: flag({ lmmcp: true }),
  noprint: flag({ print: false }),
  print: flag({ print: true }),
  solve_algo: SOLVE_ALGO,
  stack_solve_algo: integer("stackSolveAlgo", 0),
  ...all(
    "accepted",
    "maxit tolf tolx robust_lin_solve no_homotopy markowitz minimal_solving_periods endogenous_terminal_period",
  ),
  ...all("unsupported", "linear_approximation"),
};

/** The options of each command and block. Fields are those of the runtime's `Options` and `SteadyOptions`. */
export const OPTION_RULES = {
  model: {
    linear: flag({ linear: true }),
    ...all("unsupported", "differentiate_forward_vars"),
    ...all("accepted", "use_dll block bytecode cutoff mfs no_static parallel_local_files balanced_growth_test_tol"),
  },
  values: { all_values_required: flag({ allRequired: true }) },
  shocks: { overwrite: flag({ overwrite: true }), ...all("unsupported", "surprise learnt_in") },
  periods: { periods: integer("periods", 0) },
  resid: all("accepted", "non_zero"),
  steady: STEADY,
  perfect_foresight_setup: FORESIGHT_SETUP,
  perfect_foresight_solver: FORESIGHT_SOLVER,
  simul: { ...FORESIGHT_SETUP, ...FORESIGHT_SOLVER },
  check: { ...STEADY, ...all("accepted", "qz_zero_threshold") },
  stoch_simul: {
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
    hp_filter: number("hpFilter", 0),
    hp_ngrid: integer("filterGrid", 2),
    filtered_theoretical_moments_grid: integer("filterGrid", 2),
    qz_criterium: number("qzCriterium", 0),
    one_sided_hp_filter: number("oneSidedHpFilter", 0),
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
    nofunctions: flag({ printFunctions: false }),
    noprint: flag({ print: false }),
    print: flag({ print: true }),
    nograph: flag({ graph: false }),
    graph: flag({ graph: true }),
    solve_algo: SOLVE_ALGO,
    ...all(
      "accepted",
      `nodisplay graph_format tex irf_plot_threshold dr_display_tol aim_solver k_order_solver sylvester
      sylvester_fixed_point_tol dr dr_cycle_reduction_tol dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter
      qz_zero_threshold contemporaneous_correlation`,
    ),
    ...all("unsupported", "partial_information spectral_density"),
  },
} satisfies Record<string, Rules>;
