import type { Name, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import type { ProgramBuilder } from "./program-builder.js";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Statements that only serve commands which we lack, or that write reports: no result of ours depends on them. */
const PASSED_OVER = words(`varexobs svar_identification
  init2shocks epilogue matched_moments matched_irfs matched_irfs_weights heteroskedastic_shocks
  dsample set_time model_info model_diagnostics model_local_variable
  compilation_setup write_latex_prior_table collect_latex_files print_bytecode_dynamic_model
  print_bytecode_static_model squeeze_shock_decomposition`);

/** Blocks that change what the filter gives, and nothing else. */
const CHANGES_THE_FILTER = words("deterministic_trends filter_initial_state");

/** Blocks that rule out some values of the parameters in an estimation. */
const RESTRICTS_PRIORS = words("irf_calibration moment_calibration");

/** Statements that change the equations wherever they stand, so that no result comes before them. */
const CHANGES_THE_MODEL = words(`heterogeneity_dimension var_expectation_model pac_model pac_target_info`);

const lacking = ({ name }: Name): string => `saddlepath does not have ${name}.`;

/** Stops at once if the equations, as written, are not the model that Dynare would solve. */
export function refuseChangedModel({ problems }: Context, statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (statement.type === "unread" && CHANGES_THE_MODEL.has(statement.name))
      problems.fatal(
        "unsupported",
        lacking(statement),
        statement.at,
        "It changes the model's equations, so nothing can be solved without it.",
      );
  }
}

export function readUnread(program: ProgramBuilder, statement: Name): void {
  if (PASSED_OVER.has(statement.name)) return;
  if (RESTRICTS_PRIORS.has(statement.name))
    return void (program.data.restriction ??= { message: lacking(statement), at: statement.at });
  if (CHANGES_THE_FILTER.has(statement.name))
    return void (program.data.obstacle ??= { message: lacking(statement), at: statement.at });
  // A closed form need not be a steady state where a variable drifts, so Dynare then skips its check.
  if (statement.name === "unit_root_vars") {
    program.setOptions({ diffuse: true });
    return program.setSteadyOptions({ noCheck: true });
  }
  // A file that ends in such a command still has its calibration as the model's defaults.
  const role = program.resultFollows() ? "computation" : "report";
  program.stop(lacking(statement), statement.at, "Comment it out to run the rest of the file.", "unsupported", role);
}
