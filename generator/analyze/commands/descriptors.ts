import type { CommandName } from "../../../runtime/commands/runners.js";
import type { StateOptions } from "../../../runtime/state/options.js";
import type { Command, Statement } from "../../parse/syntax.js";
import { integer } from "../mod/option-rules.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { readUnread } from "../mod/unread.js";
import { estimationCommand } from "./data/estimation.js";
import { conditionalForecastCommand, forecastCommand, plotConditionalCommand } from "./data/forecast.js";
import {
  calibSmootherCommand,
  decompositionCommand,
  initialConditionsCommand,
  plotDecompositionCommand,
  smootherToHistoryCommand,
} from "./data/smoother.js";
import type { Descriptor } from "./descriptor.js";
import { occbinCommand, occbinGraphCommand, writeRegimesCommand } from "./policy/occbin.js";
import { readRamseyModel, welfareCommand } from "./policy/planner.js";
import { readRuleParameters, simpleRuleCommand } from "./policy/simple-rule.js";
import { expectationErrorsCommand, extendedPathCommand } from "./policy/surprises.js";
import { parametersCommand, rplotCommand, saveCommand, writeLatexCommand } from "./reports.js";
import { readSeriesFile } from "./series-files.js";
import { simulCommand } from "./simul.js";
import { checkCommand, residCommand, steadyCommand } from "./steady.js";
import { resolCommand, stochSimulCommand } from "./stoch-simul.js";
import { loadValues, saveValuesCommand } from "./stored-values.js";

/** One for each of the runtime's commands. */
const DESCRIPTORS: Readonly<Record<CommandName, Descriptor>> = {
  steady: steadyCommand,
  resid: residCommand,
  check: checkCommand,
  stoch_simul: stochSimulCommand,
  resol: resolCommand,
  parameters: parametersCommand,
  save_values: saveValuesCommand,
  simul: simulCommand,
  rplot: rplotCommand,
  save: saveCommand,
  write_latex: writeLatexCommand,
  estimation: estimationCommand,
  calib_smoother: calibSmootherCommand,
  smoother2histval: smootherToHistoryCommand,
  shock_decomposition: decompositionCommand,
  plot_shock_decomposition: plotDecompositionCommand,
  initial_condition_decomposition: initialConditionsCommand,
  forecast: forecastCommand,
  conditional_forecast: conditionalForecastCommand,
  plot_conditional_forecast: plotConditionalCommand,
  planner_objective: welfareCommand,
  osr: simpleRuleCommand,
  occbin: occbinCommand,
  occbin_graph: occbinGraphCommand,
  occbin_write_regimes: writeRegimesCommand,
  extended_path: extendedPathCommand,
  expectation_errors: expectationErrorsCommand,
};

const BY_KEYWORD = new Map<string, Descriptor>(
  Object.values(DESCRIPTORS).flatMap((descriptor) => descriptor.keywords.map((keyword) => [keyword, descriptor])),
);

/** These are read with the declarations. */
const DECLARING = ["predetermined_variables", "change_type", "var_remove", "external_function", "varobs"];

export function computesResult(statement: Statement): boolean {
  return statement.type === "command" && BY_KEYWORD.has(statement.name) && !BY_KEYWORD.get(statement.name)!.isReport;
}

export function readCommand(program: ProgramBuilder, command: Command): void {
  const descriptor = BY_KEYWORD.get(command.name);
  if (descriptor) descriptor.read(program, command);
  else if (command.name === "periods")
    program.setOptions(program.options<StateOptions>({ periods: integer("periods", 0) }, command.options));
  else if (command.name === "ramsey_model") readRamseyModel(program, command);
  else if (command.name === "osr_params") readRuleParameters(program, command);
  else if (command.name === "load_params_and_steady_state") loadValues(program, command);
  else if (command.name === "initval_file" || command.name === "histval_file") readSeriesFile(program, command);
  else if (!DECLARING.includes(command.name)) readUnread(program, command);
}
