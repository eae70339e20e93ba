import type { EstimationOptions } from "../../../../runtime/commands/data/estimation.js";
import type { ForecastOptions } from "../../../../runtime/commands/data/forecast.js";
import type { SmootherOptions } from "../../../../runtime/commands/data/smoother.js";
import type { StochSimulOptions } from "../../../../runtime/commands/stoch-simul-options.js";
import type { FilterOptions } from "../../../../runtime/estimation/options.js";
import type { Option } from "../../../parse/syntax.js";
import { each, flag, integer, real, textual, type OptionRules } from "../../mod/option-rules.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { listedNames, type Descriptor } from "../descriptor.js";
import { STOCH_SIMUL_RULES } from "../stoch-simul.js";
import { FILTER_RULES, changesParameters, dataOptions, readsData, runWithData } from "./reading-data.js";

/** Options that are settled here, and never reach the runtime. */
interface Settled {
  readonly method: string;
  readonly jumpShape: string;
  readonly mostSubDraws: number;
}

type Given = FilterOptions & SmootherOptions & EstimationOptions & ForecastOptions & StochSimulOptions & Settled;

/** Dynare's samplers that get much from each of few draws, as NUTS does. */
const SLOW_SAMPLERS = ["slice", "tailored_random_block_metropolis_hastings"];

function withPlainValue(option: Option): Option {
  // The name of an optimizer asks for the mode as any number does.
  if (/^mode_compute$/i.test(option.name) && /^[A-Za-z]/.test(option.value ?? "")) return { ...option, value: "1" };
  return /^mh_tune_jscale$/i.test(option.name) ? { ...option, value: option.value ?? "0.33" } : option;
}

/** A scale that belongs to another sampler, or to steps of another shape, is of no use to ours. */
function settled(
  program: ProgramBuilder,
  { method, jumpShape, mostSubDraws, ...given }: Partial<Given>,
  at: number,
): Partial<Given> {
  const other = [method, jumpShape].find((own) => own && !["random_walk_metropolis_hastings", "hessian"].includes(own));
  const isNuts = SLOW_SAMPLERS.includes(method ?? "");
  if (other)
    program.context.problems.note(
      "other-sampler",
      `saddlepath draws from the same posterior by ${isNuts ? "NUTS" : "a tuned random walk"}, in place of ${other}.`,
      at,
    );
  return {
    ...(mostSubDraws && { subDraws: mostSubDraws }),
    ...given,
    ...((other || given.wantedAcceptance) && { jumpScale: 0 }),
    ...(method && { sampler: isNuts ? "nuts" : "metropolis" }),
  };
}

const SHARED_WITH_STOCH_SIMUL = `irf irf_shocks relative_irf ar conditional_variance_decomposition noprint print
  solve_algo irf_plot_threshold aim_solver sylvester sylvester_fixed_point_tol lyapunov lyapunov_fixed_point_tol
  lyapunov_doubling_tol lyapunov_complex_threshold qz_zero_threshold dr dr_cycle_reduction_tol
  dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter dr_cycle_reduction_maxiter contemporaneous_correlation
  nodecomposition`.split(/\s+/);

export const ESTIMATION_RULES: OptionRules<Given> = {
  ...(Object.fromEntries(
    SHARED_WITH_STOCH_SIMUL.map((name) => [name, STOCH_SIMUL_RULES[name]]),
  ) as OptionRules<StochSimulOptions>),
  ...FILTER_RULES,
  order: integer("order", 1),
  mode_file: textual("modeFile"),
  prior_trunc: real("priorTrunc", 0, 0.5),
  mode_compute: integer("modeCompute", 0),
  mh_replic: integer("draws", 0),
  mode_check: flag({ modeCheck: true }),
  mh_posterior_mode_estimation: flag({ modeCompute: 1 }),
  mh_nblocks: integer("chains", 1),
  mh_drop: real("burnInShare", 0, 1),
  mh_jscale: real("jumpScale", 0),
  mh_init_scale: real("startScale", 0),
  mh_tune_jscale: real("wantedAcceptance", 0, 1),
  mh_conf_sig: real("credibility", 0, 1),
  mh_recover: flag({ resumes: true }),
  load_mh_file: flag({ addsDraws: true }),
  sub_draws: integer("subDraws", 1),
  posterior_max_subsample_draws: integer("mostSubDraws", 1),
  posterior_sampling_method: textual("method"),
  mcmc_jumping_covariance: textual("jumpShape"),
  smoother: flag({ smooths: true }),
  bayesian_irf: flag({ bayesianIrf: true }),
  moments_varendo: flag({ posteriorMoments: true }),
  forecast: integer("forecastPeriods", 0),
  conf_sig: real("coverage", 0, 1),
  ...each(
    "accepted",
    `optim silent_optimizer analytic_derivation analytic_derivation_mode huge_number use_penalized_objective_for_hessian
    additional_optimizer_steps plot_priors posterior_nograph posterior_graph nodiagnostic no_posterior_kernel_density
    taper_steps geweke_interval raftery_lewis_diagnostics raftery_lewis_qrs brooks_gelman_plotrows dirname
    consider_all_endogenous consider_all_endogenous_and_auxiliary consider_only_observed cova_compute
    no_init_estimation_check_first_obs dsge_varlag constant noconstant mode_check_neighbourhood_size
    mode_check_symmetric_plots mode_check_number_of_points mh_tune_guess load_results_after_load_mh
    posterior_sampler_options mh_initialize_from_previous_mcmc mh_initialize_from_previous_mcmc_directory
    mh_initialize_from_previous_mcmc_record mh_initialize_from_previous_mcmc_prior mh_init_scale_factor`,
  ),
  ...each(
    "unsupported",
    `dsge_var endogenous_prior number_of_particles resampling resampling_threshold resampling_method filter_algorithm
    proposal_approximation distribution_approximation cpf_weights nonlinear_filter_initialization
    particle_filter_options conditional_likelihood`,
  ),
};

export const estimationCommand: Descriptor = {
  keywords: ["estimation"],
  read(program, command) {
    const { data, settings, context } = program;
    const options = command.options.map(withPlainValue);
    const { order = 1, ...given } = dataOptions(program, ESTIMATION_RULES, { options });
    if (order > 1 && !settings.linear)
      data.obstacle ??= {
        message: `saddlepath estimates at order 1. Order ${order} needs a particle filter.`,
        at: command.at,
      };
    const [withPrior, without] = [true, false].map((has) =>
      data.estimated.find(({ prior }) => (prior !== undefined) === has),
    );
    if (withPrior && without)
      context.problems.error(
        "invalid-value",
        `${withPrior.name} has a prior and ${without.name} has none.`,
        command.at,
        "Give priors to all, or to none.",
      );
    program.setOptions(settled(program, given, command.at));
    const observation = readsData(program, command);
    changesParameters(program, command.at);
    runWithData(
      program,
      "estimation",
      { names: listedNames(program, command, ["variable"]), ...observation },
      command.at,
    );
    data.isListUsed = true;
    program.knownOptions = { ...program.knownOptions, modeFile: "" };
  },
};
