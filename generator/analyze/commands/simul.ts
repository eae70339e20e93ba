import type { SimulOptions } from "../../../runtime/commands/simul.js";
import { optionsOf } from "../../../runtime/core/options.js";
import { STATE_DEFAULTS } from "../../../runtime/state/options.js";
import { each, flag, integer, real, textual, type OptionRules } from "../mod/option-rules.js";
import { refuseNames, type Descriptor } from "./descriptor.js";
import { notesOf, warnOfUnusedSurprises } from "./policy/notes.js";
import { takeInitialSeries } from "./series-files.js";
import { SOLVE_ALGO } from "./steady.js";

type Given = SimulOptions & { readonly isEndSteady: boolean; readonly completion: number; readonly file: string };

const END_STEADY = flag({ isEndSteady: true });
const SETUP: OptionRules<Given> = {
  periods: integer("periods", 1),
  endval_steady: END_STEADY,
  datafile: textual("file"),
  ...each("unsupported", "first_simulation_period last_simulation_period"),
};

export const SOLVER_RULES: OptionRules<Given> = {
  lmmcp: flag({ lmmcp: true }),
  noprint: flag({ print: false }),
  print: flag({ print: true }),
  solve_algo: SOLVE_ALGO,
  stack_solve_algo: integer("stackSolveAlgo", 0),
  ...each(
    "accepted",
    // A path that is not found is an error here, so the fallbacks to an approximation never apply.
    `maxit tolf tolx robust_lin_solve no_homotopy markowitz minimal_solving_periods endogenous_terminal_period
    homotopy_initial_step_size homotopy_min_step_size homotopy_step_size_increase_success_count homotopy_exclude_varexo
    homotopy_linearization_fallback homotopy_marginal_linearization_fallback homotopy_alt_starting_point
    steady_solve_algo steady_tolf steady_tolx steady_maxit steady_markowitz preconditioner iter_tol iter_maxit
    gmres_restart allow_nonfinite_values check_jacobian_singularity`,
  ),
  linear_approximation: flag({ isLinearized: true }),
  endval_steady: END_STEADY,
  homotopy_max_completion_share: real("completion", 0, 1),
};

export const simulCommand: Descriptor = {
  keywords: ["simul", "perfect_foresight_setup", "perfect_foresight_solver"],
  read(program, command) {
    const [setsUp, solves] = [command.name !== "perfect_foresight_solver", command.name !== "perfect_foresight_setup"];
    refuseNames(program, command);
    const {
      isEndSteady,
      completion = 1,
      file,
      ...options
    } = program.options({ ...(setsUp && SETUP), ...(solves && SOLVER_RULES) }, command.options);
    if (completion < 1)
      program.stop(
        "saddlepath solves the whole scenario, and not a share of it.",
        command.at,
        "Remove homotopy_max_completion_share.",
      );
    program.setOptions(options);
    if (file) takeInitialSeries(program, { file }, command.at);
    const { series, history } = program.prepared;
    if (solves) warnOfUnusedSurprises(program, command);
    if (notesOf(program).hasNews)
      program.stop(
        `${command.name} cannot follow a block with learnt_in above 1.`,
        command.at,
        "Use perfect_foresight_with_expectation_errors_setup and _solver.",
        "invalid-value",
      );
    if (history === "smoothed")
      program.stop(
        "This scenario starts from smoothed values, so only a run of the whole file gives it.",
        command.at,
        undefined,
        "unsupported",
        "defaults",
      );
    if (isEndSteady && !program.prepared.initialShocks) program.call("setting", "endval");
    if (isEndSteady) program.call("computation", "moveToSteadyState", {});
    if (setsUp || isEndSteady) program.call("computation", "setUpForesight", program.position(command.at));
    if (setsUp && series)
      program.call(
        "computation",
        "takeSeries",
        series,
        [program.timing.lags, program.timing.leads],
        history !== undefined,
        program.position(command.at),
      );
    if (setsUp)
      program.simulated = { periods: optionsOf(STATE_DEFAULTS, program.knownOptions).periods, isForesight: true };
    if (solves) notesOf(program).isForesight = true;
    if (solves) program.run("solution", "simul", {}, command.at);
  },
};
