// The words that start a statement of Dynare's, up to version 7.

type Words<Text extends string, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | Word>
  : Found | Text;

/** Keeps each word as a type, so that a command's descriptor can only name one that the parser knows. */
const words = <Lines extends string[]>(...lines: Lines): ReadonlySet<Words<Lines[number]>> =>
  new Set(lines.flatMap((line) => line.split(" ")) as Words<Lines[number]>[]);

/** Commands of the form `name(options) names;`. */
const COMMANDS = words(
  "steady check resid stoch_simul simul perfect_foresight_setup perfect_foresight_solver rplot",
  "predetermined_variables write_latex_original_model write_latex_dynamic_model write_latex_static_model",
  "write_latex_steady_state_model write_latex_definitions write_latex_parameter_table change_type var_remove",
  "external_function save_params_and_steady_state load_params_and_steady_state varobs estimation calib_smoother",
  "smoother2histval shock_decomposition plot_shock_decomposition initial_condition_decomposition forecast",
  "conditional_forecast plot_conditional_forecast initval_file histval_file",
  "evaluate_planner_objective ramsey_model ramsey_policy discretionary_policy osr osr_params extended_path",
  "occbin_setup occbin_solver occbin_graph occbin_write_regimes",
  "perfect_foresight_with_expectation_errors_setup perfect_foresight_with_expectation_errors_solver",
);

const BLOCKS = words(
  "model model_replace initval endval histval steady_state_model shocks mshocks",
  "conditional_forecast_paths shock_groups optim_weights occbin_constraints",
);

/** Blocks of lines whose fields commas separate. */
const ROW_BLOCKS = words(
  "homotopy_setup estimated_params estimated_params_init estimated_params_bounds estimated_params_remove",
  "observation_trends osr_params_bounds ramsey_constraints",
);

/** Blocks that are skipped to their `end;`. */
const UNREAD_BLOCKS = words(
  "deterministic_trends svar_identification moment_calibration irf_calibration init2shocks epilogue matched_moments",
  "heteroskedastic_shocks filter_initial_state generate_irfs matched_irfs matched_irfs_weights",
  "pac_target_info perfect_foresight_controlled_paths shock_paths",
);

/** Dynare's other commands. One that does not have that form is skipped to its ";". */
const UNREAD_COMMANDS = words(
  "varexobs dsample unit_root_vars model_info model_diagnostics realtime_shock_decomposition",
  "squeeze_shock_decomposition dynare_sensitivity sensitivity identification method_of_moments model_comparison",
  "bvar_density bvar_forecast bvar_irf sbvar svar markov_switching ms_estimation",
  "ms_simulation ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast ms_variance_decomposition var_model",
  "trend_component_model var_expectation_model pac_model compilation_setup",
  "model_local_variable write_latex_prior_table collect_latex_files print_bytecode_dynamic_model",
  "print_bytecode_static_model prior_function posterior_function set_time svar_global_identification_check",
  "heterogeneity_dimension heterogeneity_load_steady_state heterogeneity_compute_steady_state heterogeneity_solve",
  "heterogeneity_simulate",
);

const OTHERS = words(
  "var varexo varexo_det parameters trend_var log_trend_var periods dynatype dynasave model_options model_remove",
  "planner_objective",
);

const BY_KIND = {
  command: COMMANDS,
  block: BLOCKS,
  "row-block": ROW_BLOCKS,
  other: OTHERS,
  "unread-block": UNREAD_BLOCKS,
  "unread-command": UNREAD_COMMANDS,
};

export type KeywordKind = keyof typeof BY_KIND;
export type Keyword = (typeof BY_KIND)[KeywordKind] extends ReadonlySet<infer Word> ? Word : never;

const KINDS = new Map<string, KeywordKind>(
  Object.entries(BY_KIND).flatMap(([kind, all]) => [...all].map((word) => [word, kind as KeywordKind] as const)),
);

/** How the statement that starts with this word, in lower case, is read; undefined for a word that is not Dynare's. */
export const keywordKind = (word: string): KeywordKind | undefined => KINDS.get(word);

export const KEYWORDS = [...KINDS.keys()];
