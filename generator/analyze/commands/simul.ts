import type { SimulOptions } from "../../../runtime/commands/simul.js";
import { each, flag, integer, type OptionRules } from "../mod/option-rules.js";
import { refuseNames, type Descriptor } from "./descriptor.js";
import { SOLVE_ALGO } from "./steady.js";

const SETUP: OptionRules<SimulOptions> = {
  periods: integer("periods", 1),
  ...each("unsupported", "datafile endval_steady"),
};

export const SOLVER_RULES: OptionRules<SimulOptions> = {
  lmmcp: flag({ lmmcp: true }),
  noprint: flag({ print: false }),
  print: flag({ print: true }),
  solve_algo: SOLVE_ALGO,
  stack_solve_algo: integer("stackSolveAlgo", 0),
  ...each(
    "accepted",
    "maxit tolf tolx robust_lin_solve no_homotopy markowitz minimal_solving_periods endogenous_terminal_period",
  ),
  ...each("unsupported", "linear_approximation"),
};

export const simulCommand: Descriptor = {
  keywords: ["simul", "perfect_foresight_setup", "perfect_foresight_solver"],
  read(program, command) {
    const [setsUp, solves] = [command.name !== "perfect_foresight_solver", command.name !== "perfect_foresight_setup"];
    refuseNames(program, command);
    program.setOptions(program.options({ ...(setsUp && SETUP), ...(solves && SOLVER_RULES) }, command.options));
    if (setsUp) program.call("computation", "setUpForesight", program.position(command.at));
    if (solves) program.run("solution", "simul", {}, command.at);
  },
};
