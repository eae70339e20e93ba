import type { SteadyOptions } from "../../../runtime/core/calibration.js";
import type { StateOptions } from "../../../runtime/state/options.js";
import type { Command } from "../../parse/syntax.js";
import { each, flag, integer, real, type OptionRules } from "../mod/option-rules.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { refuseNames, type Descriptor } from "./descriptor.js";
import { walkHomotopy, type HomotopyOptions } from "./homotopy.js";

export const SOLVE_ALGO = integer("solveAlgo", 0);

export const STEADY_RULES: OptionRules<SteadyOptions & StateOptions & HomotopyOptions> = {
  maxit: integer("maxIterations", 1),
  tolf: real("tolerance", 0),
  nocheck: flag({ noCheck: true }),
  solve_algo: SOLVE_ALGO,
  homotopy_mode: integer("homotopyMode", 0, 3),
  homotopy_steps: integer("homotopySteps", 1),
  // A homotopy that fails is an error here, whatever homotopy_force_continue says.
  ...each("accepted", "markowitz tolx homotopy_force_continue fsolve_options noprint"),
};

/** Puts in force the options that also serve other commands, and returns the rest. */
function steadyOptions(program: ProgramBuilder, command: Command, rules: typeof STEADY_RULES): SteadyOptions {
  refuseNames(program, command);
  const { solveAlgo, homotopyMode, homotopySteps, ...own } = program.options(rules, command.options);
  const { prepared } = program;
  [prepared.homotopyMode, prepared.homotopySteps] = [
    homotopyMode ?? prepared.homotopyMode,
    homotopySteps ?? prepared.homotopySteps,
  ];
  if (solveAlgo !== undefined) program.setOptions({ solveAlgo });
  return own;
}

/** A model's defaults need it too, so it is a method of the values in force. */
export const steadyCommand: Descriptor = {
  keywords: ["steady"],
  read(program, command) {
    const options = steadyOptions(program, command, STEADY_RULES);
    walkHomotopy(program, options, command.at);
    program.call("computation", "steady", options, program.position(command.at));
  },
};

export const checkCommand: Descriptor = {
  keywords: ["check"],
  read(program, command) {
    program.setSteadyOptions(
      steadyOptions(program, command, { ...STEADY_RULES, ...each("accepted", "qz_zero_threshold") }),
    );
    program.run("report", "check", {}, command.at);
  },
};

export const residCommand: Descriptor = {
  keywords: ["resid"],
  read(program, command) {
    refuseNames(program, command);
    // Old files write resid(1).
    program.options(
      each("accepted", "non_zero"),
      command.options.filter(({ name }) => name !== ""),
    );
    if (program.settings.computedParameters.size > 0) program.call("defaults", "applyClosedForm");
    program.run("report", "resid", {}, command.at);
  },
};
