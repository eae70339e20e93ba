const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Commands of the form `name(options) names;`. */
const COMMANDS = words(`steady check resid stoch_simul simul perfect_foresight_setup perfect_foresight_solver rplot
  predetermined_variables write_latex_original_model write_latex_dynamic_model write_latex_static_model
  write_latex_steady_state_model write_latex_definitions write_latex_parameter_table`);

const BLOCKS = words("model initval endval histval steady_state_model shocks mshocks");

/** Blocks that are skipped to their `end;`. */
const UNREAD_BLOCKS = words(`estimated_params estimated_params_init estimated_params_bounds estimated_params_remove
  observation_trends deterministic_trends optim_weights osr_params_bounds homotopy_setup conditional_forecast_paths
  svar_identification moment_calibration irf_calibration ramsey_constraints shock_groups init2shocks epilogue
  matched_moments occbin_constraints heteroskedastic_shocks filter_initial_state generate_irfs model_replace
  matched_irfs matched_irfs_weights pac_target_info`);

/** Dynare's other commands. One that does not have that form is skipped to its ";". */
const UNREAD_COMMANDS = words(`varobs varexobs estimation dsample unit_root_vars model_info model_diagnostics forecast
  conditional_forecast plot_conditional_forecast shock_decomposition realtime_shock_decomposition
  plot_shock_decomposition initial_condition_decomposition squeeze_shock_decomposition calib_smoother smoother2histval
  planner_objective evaluate_planner_objective ramsey_model ramsey_policy discretionary_policy osr osr_params
  dynare_sensitivity sensitivity identification method_of_moments model_comparison extended_path occbin_setup
  occbin_solver occbin_graph occbin_write_regimes bvar_density bvar_forecast bvar_irf sbvar svar markov_switching
  ms_estimation ms_simulation ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast ms_variance_decomposition
  var_model trend_component_model var_expectation_model pac_model initval_file histval_file
  save_params_and_steady_state load_params_and_steady_state compilation_setup external_function trend_var
  log_trend_var change_type model_local_variable model_options model_remove var_remove write_latex_prior_table
  collect_latex_files print_bytecode_dynamic_model print_bytecode_static_model prior_function posterior_function
  perfect_foresight_with_expectation_errors_setup perfect_foresight_with_expectation_errors_solver set_time`);

const OTHERS = words("var varexo varexo_det parameters periods dynatype dynasave");

export type KeywordKind = "command" | "block" | "unread-block" | "unread-command" | "other";

/** How the statement that starts with this word, in lower case, is read; undefined for a word that is not Dynare's. */
export function keywordKind(word: string): KeywordKind | undefined {
  if (COMMANDS.has(word)) return "command";
  if (BLOCKS.has(word)) return "block";
  if (UNREAD_BLOCKS.has(word)) return "unread-block";
  if (UNREAD_COMMANDS.has(word)) return "unread-command";
  return OTHERS.has(word) ? "other" : undefined;
}

export const KEYWORDS = [...COMMANDS, ...BLOCKS, ...OTHERS, ...UNREAD_BLOCKS, ...UNREAD_COMMANDS];
