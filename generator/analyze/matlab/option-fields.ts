import { OPTION_RULES, type OptionRule, type OptionValue } from "../mod/option-table.js";
import { fitsRule } from "../mod/options.js";
import { Beyond } from "./values.js";

/** Fields of `options_` that hold the option of stoch_simul with the same name. */
const SAME_AS_OPTION =
  `order irf periods drop ar replic simul_replic simul_seed dr_algo hp_filter one_sided_hp_filter hp_ngrid
  filtered_theoretical_moments_grid qz_criterium nomoments nocorr nofunctions noprint nograph nodecomposition pruning
  loglinear relative_irf`.split(/\s+/);

/** Fields that steer an algorithm, the display or estimation, and change no converged result of ours. */
const WITHOUT_EFFECT = new Set(
  `solve_tolf solve_tolx solve_algo stack_solve_algo dynatol dynatol.f dynatol.x slowc maxit_ steady.maxit simul.maxit
  simul.robust_lin_solve no_homotopy markowitz qz_zero_threshold aim_solver k_order_solver lyapunov_complex_threshold
  dr_display_tol TeX nodisplay graph_format verbosity debug console_mode impulse_responses.plot_threshold
  contemporaneous_correlation nowarn plot_priors prior_trunc prior_mc mode_compute mode_check.status mh_replic mh_nblck
  mh_jscale mh_drop mh_conf_sig conf_sig kalman_algo lik_init diffuse_filter presample prefilter first_obs nobs datafile
  smoother bayesian_irf moments_varendo filtered_vars forecast nodiagnostic gstep mode_check_neighbourhood_size
  particle.status particle.pruning particle.initialization particle.number_of_particles particle.resampling.status`.split(
    /\s+/,
  ),
);

export function isKnownField(path: string): boolean {
  return SAME_AS_OPTION.includes(path) || WITHOUT_EFFECT.has(path);
}

/** The options that `options_.path = value` sets, for a known field. The value is asked for only if it matters. */
export function optionsOfField(path: string, value: () => number): Record<string, OptionValue> {
  if (WITHOUT_EFFECT.has(path)) return {};
  const rule = (OPTION_RULES.stoch_simul as Record<string, OptionRule>)[path];
  const number = value();
  if (rule.kind === "flag") {
    return Object.fromEntries(Object.entries(rule.sets).map(([field, on]) => [field, number === 0 ? !on : on]));
  }
  if ((rule.kind === "integer" || rule.kind === "number") && fitsRule(number, rule)) return { [rule.field]: number };
  throw new Beyond(`options_.${path} = ${number}`);
}
