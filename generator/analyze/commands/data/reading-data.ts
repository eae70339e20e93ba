// What the commands that read data have in common.

import type { DATA_RUNNERS } from "../../../../runtime/commands/data/runners.js";
import type { SmootherOptions } from "../../../../runtime/commands/data/smoother.js";
import type { CommandRequest } from "../../../../runtime/commands/runners.js";
import type { ErrorCode } from "../../../../runtime/core/errors.js";
import type { Observation } from "../../../../runtime/core/observation.js";
import { optionsOf } from "../../../../runtime/core/options.js";
import {
  FILTER_DEFAULTS,
  dataSourceOf,
  filterStartOf,
  type FilterOptions,
} from "../../../../runtime/estimation/options.js";
import { scalar } from "../../../matlab/values.js";
import type { Command } from "../../../parse/syntax.js";
import type { Symbolic } from "../../calls.js";
import { each, flag, integer, real, textual, type OptionRules } from "../../mod/option-rules.js";
import { readOptions } from "../../mod/options.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { observationOf } from "./declarations.js";

export const PARAMETER_SET = textual(
  "parameterSet",
  "calibration prior_mode prior_mean posterior_mode posterior_mean posterior_median mle_mode",
);

export const DISPLAY_RULES = each("accepted", "nograph graph nodisplay graph_format tex");

export const FILTER_RULES: OptionRules<FilterOptions & SmootherOptions> = {
  datafile: textual("datafile"),
  xls_sheet: textual("xlsSheet"),
  xls_range: textual("xlsRange"),
  first_obs: { kind: "row", field: "firstObs" },
  nobs: integer("nobs", 1),
  presample: integer("presample", 0),
  prefilter: integer("prefilter", 0, 1),
  loglinear: flag({ loglinear: true }),
  logdata: flag({ logdata: true }),
  lik_init: integer("likInit", 1, 5),
  diffuse_filter: flag({ diffuse: true }),
  qz_criterium: real("qzCriterium", 0),
  filtered_vars: flag({ filteredVars: true }),
  filter_step_ahead: { kind: "horizons", field: "stepsAhead" },
  ...DISPLAY_RULES,
  ...each(
    "accepted",
    `kalman_algo fast_kalman_filter kalman_tol diffuse_kalman_tol riccati_tol lik_algo smoother_redux
    use_univariate_filters_if_singularity_is_detected keep_kalman_algo_if_singularity_is_detected
    rescale_prediction_error_covariance smoothed_state_uncertainty selected_variables_only filter_covariance
    filter_decomposition updated_covariance`,
  ),
  ...each("unsupported", "heteroskedastic_filter"),
};

/** These only add to Dynare's output. */
const NOT_COMPUTED = ["filter_covariance", "filter_decomposition", "updated_covariance"];

/** Ends the run at a command, but leaves the model's defaults alone. */
export function refuse(program: ProgramBuilder, message: string, at: number, hint?: string, code?: ErrorCode): void {
  program.stop(message, at, hint, code, program.resultFollows() ? "computation" : "report");
}

/** Reads a command's options, and returns them. */
export function dataOptions<Options>(
  program: ProgramBuilder,
  rules: OptionRules<Options>,
  { options }: Pick<Command, "options">,
): Partial<Options> {
  const range = options.find(({ name, value }) => /^(nobs|first_obs)$/i.test(name) && value?.startsWith("["));
  if (range)
    refuse(
      program,
      `saddlepath does not run a series of estimations, as this ${range.name} asks.`,
      range.at,
      "Give one number, inside @#for.",
    );
  for (const { name, at } of options.filter((option) => NOT_COMPUTED.includes(option.name.toLowerCase())))
    program.context.problems.note("not-computed", `saddlepath does not compute the extra output of ${name}.`, at);
  // Old files write diffuse_filter=1.
  const plain = options.map((option) =>
    /^diffuse_filter$/i.test(option.name) && option.value === "1" ? { ...option, value: null } : option,
  );
  const { values, unsupported } = readOptions(
    program.context,
    rules,
    plain.filter((option) => option !== range),
  );
  if (unsupported) refuse(program, `The option ${unsupported.name} is not supported.`, unsupported.at);
  return values;
}

/** Hands the declarations to `createPosterior` and `smooth`, which take the file as it is here. */
export function handOver(program: ProgramBuilder, isEstimation?: true): void {
  const { data } = program;
  if (data.isObserved || data.observed.length === 0) return;
  data.isObserved = true;
  if (data.obstacle)
    program.call("observation", "stop", "unsupported", data.obstacle.message, program.position(data.obstacle.at));
  else program.call("observation", "observe", { ...observationOf(program), isEstimation });
}

/** Checks that the command can read data, once its options are in force. Returns what it must be told. */
export function readsData(program: ProgramBuilder, { name, at }: Command): Symbolic<Observation> {
  const { data, machine, knownOptions, settings } = program;
  const { likInit, diffuse, modeFile } = optionsOf(FILTER_DEFAULTS, knownOptions);
  const source = dataSourceOf(knownOptions, data.observed);
  if (likInit > 3 && !diffuse) data.obstacle ??= { message: `saddlepath does not have lik_init=${likInit}.`, at };
  if (name === "estimation") data.obstacle ??= data.restriction;
  if (name === "estimation" || !settings.hasEstimation) handOver(program, name === "estimation" || undefined);
  if (data.observed.length === 0)
    refuse(program, `${name} needs observed variables.`, at, "List them with varobs.", "invalid-value");
  if (data.obstacle) refuse(program, data.obstacle.message, data.obstacle.at);
  if (source && machine.companions.isSaved(source.file.replace(/\.\w+$/, "")))
    refuse(
      program,
      `Code before this line saves ${source.file}, and saddlepath writes no such file.`,
      at,
      "Save the data once, and remove that code.",
    );
  if (source) data.dataSources.push(source);
  if (modeFile && name === "estimation") data.modeFiles.push(modeFile);
  if (filterStartOf(optionsOf(FILTER_DEFAULTS, knownOptions)) === "diffuse")
    program.setSteadyOptions({ noCheck: true });
  return observationOf(program);
}

/** The model's defaults pass over such a command, so that they need no data. */
export function runWithData<Name extends keyof typeof DATA_RUNNERS>(
  program: ProgramBuilder,
  command: Name,
  request: Symbolic<CommandRequest<Name>>,
  at: number,
): void {
  program.data.hasCommands = true;
  program.run("report", command, request, at);
}

/** Before a command that changes these parameters. MATLAB's copies of them stay as they are. */
export function keepCopies(program: ProgramBuilder, names: readonly string[]): void {
  const { machine, context } = program;
  for (const name of names.filter((own) => context.names.kindOf(own) === "parameter")) {
    if (!machine.scopes[1].has(name) && !program.isUnassignedParameter(name))
      machine.scopes[1].set(name, machine.kept(scalar(context.graph.symbol("parameter", name)), name));
    program.assignedParameters.add(name);
  }
}

/** Before a command that puts estimates in force. */
export function changesParameters(program: ProgramBuilder, at: number): void {
  const names = program.data.estimated.map(({ name }) => name);
  keepCopies(program, names);
  if (names.length > 0 && program.settings.lastSolution > at)
    program.call("defaults", "keepCalibration", names, program.position(at));
  program.lastResult = undefined;
}
