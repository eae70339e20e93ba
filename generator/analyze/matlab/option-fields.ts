import type { GivenOptions } from "../../../runtime/core/options.js";
import { Beyond, asString, knownScalar, type Value } from "../../matlab/values.js";
import { ESTIMATION_RULES } from "../commands/data/estimation.js";
import { SOLVER_RULES } from "../commands/simul.js";
import { STEADY_RULES } from "../commands/steady.js";
import { STOCH_SIMUL_RULES } from "../commands/stoch-simul.js";
import { fitsRule, type AnyRule } from "../mod/options.js";

/** Fields of `options_` that hold the option of stoch_simul with the same name. */
const SAME_AS_OPTION =
  `order irf periods drop ar replic simul_replic simul_seed dr_algo hp_filter one_sided_hp_filter hp_ngrid
  filtered_theoretical_moments_grid qz_criterium nomoments nocorr nofunctions noprint nograph nodecomposition pruning
  loglinear relative_irf solve_algo`.split(/\s+/);

/** Fields that hold an option under another name, or one of another command. */
const OTHER_OPTIONS: Readonly<Record<string, readonly [rules: object, option: string]>> = {
  solve_tolf: [STEADY_RULES, "tolf"],
  "steady.maxit": [STEADY_RULES, "maxit"],
  "steadystate.nocheck": [STEADY_RULES, "nocheck"],
  stack_solve_algo: [SOLVER_RULES, "stack_solve_algo"],
  "lmmcp.status": [SOLVER_RULES, "lmmcp"],
  mh_nblck: [ESTIMATION_RULES, "mh_nblocks"],
  "mode_check.status": [ESTIMATION_RULES, "mode_check"],
  ...Object.fromEntries(
    `prior_trunc mode_compute mh_replic mh_jscale mh_drop mh_conf_sig conf_sig lik_init diffuse_filter presample
    prefilter first_obs nobs datafile mode_file xls_sheet xls_range logdata smoother bayesian_irf moments_varendo
    filtered_vars forecast`
      .split(/\s+/)
      .map((name) => [name, [ESTIMATION_RULES, name] as const]),
  ),
};

/** Fields that steer an algorithm or the display, and change no converged result of ours. */
const WITHOUT_EFFECT = new Set(
  `block bytecode solve_tolx dynatol dynatol.f dynatol.x slowc maxit_ simul.maxit
  simul.robust_lin_solve no_homotopy markowitz qz_zero_threshold aim_solver k_order_solver lyapunov_complex_threshold
  dr_display_tol TeX nodisplay graph_format verbosity debug console_mode impulse_responses.plot_threshold
  contemporaneous_correlation nowarn plot_priors prior_mc kalman_algo kalman_tol riccati_tol diffuse_kalman_tol
  no_graph.posterior no_graph.shock_decomposition no_graph.plot_shock_decomposition nodiagnostic gstep mode_check_neighbourhood_size
  particle.status particle.pruning particle.initialization particle.number_of_particles particle.resampling.status`.split(
    /\s+/,
  ),
);

/** Switches for what we lack, which a file may set to 0. */
const ONLY_OFF = ["usePartInfo", "partial_information", "ACES_solver"];

export function isKnownField(path: string): boolean {
  return (
    ONLY_OFF.includes(path) ||
    SAME_AS_OPTION.includes(path) ||
    Object.hasOwn(OTHER_OPTIONS, path) ||
    WITHOUT_EFFECT.has(path)
  );
}

/** Whether the path leads to a structure of known fields, as `steady` does. */
export const hasKnownFields = (path: string): boolean =>
  [...Object.keys(OTHER_OPTIONS), ...WITHOUT_EFFECT].some((known) => known.startsWith(`${path}.`));

export const isSteadyField = (path: string): boolean => OTHER_OPTIONS[path]?.[0] === STEADY_RULES;

/** The options that `options_.path = value` sets, for a known field. The value is asked for only if it matters. */
export function optionsOfField(path: string, given: Value): GivenOptions {
  const value = (): number => knownScalar(given);
  if (WITHOUT_EFFECT.has(path)) return {};
  if (ONLY_OFF.includes(path)) {
    if (value() === 0) return {};
    throw new Beyond(`code that switches on options_.${path}`);
  }
  const [rules, option] = OTHER_OPTIONS[path] ?? [STOCH_SIMUL_RULES, path];
  const rule = (rules as Record<string, AnyRule>)[option];
  if (rule.kind === "accepted") return {};
  if (rule.kind === "text") return { [rule.field]: asString(given) };
  const number = value();
  if (rule.kind === "row" && Number.isInteger(number) && number >= 1) return { [rule.field]: number };
  if (rule.kind === "flag") {
    return Object.fromEntries(Object.entries(rule.sets).map(([field, on]) => [field, number === 0 ? !on : on]));
  }
  if ((rule.kind === "integer" || rule.kind === "number") && fitsRule(number, rule)) return { [rule.field]: number };
  throw new Beyond(`options_.${path} = ${number}`);
}
