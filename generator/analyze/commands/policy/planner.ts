import type { Command } from "../../../parse/syntax.js";
import { each } from "../../mod/option-rules.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { listedUnknowns, refuseNames, type Descriptor } from "../descriptor.js";
import { setStochasticOptions, solveStochastically } from "../stoch-simul.js";
import { notesOf, runPolicy } from "./notes.js";

/** These are read with the equations, or by `setDiscount`. The iteration under discretion always goes on to rounding. */
const PLANNER_RULES = each("accepted", "planner_discount planner_discount_latex_name instruments");
const DISCRETION_RULES = each("accepted", "discretionary_tol maxit");

/** As in Dynare, it is the expression's value here, and without one the last value, or 1. */
function setDiscount(program: ProgramBuilder, { options }: Command): void {
  const { graph } = program.context;
  const name = program.settings.planner!.discount;
  const given = options.findLast((option) => option.name.toLowerCase() === "planner_discount");
  if (given && !given.expression)
    program.context.problems.error("syntax", "The option planner_discount takes a value.", given.at);
  if (given?.expression || program.isUnassignedParameter(name))
    program.setParameter(
      graph.symbol("parameter", name),
      given?.expression ? program.value(given.expression) : graph.one,
    );
}

export function readRamseyModel(program: ProgramBuilder, command: Command): void {
  refuseNames(program, command);
  program.options(PLANNER_RULES, command.options);
  setDiscount(program, command);
}

export const welfareCommand: Descriptor = {
  keywords: ["evaluate_planner_objective", "ramsey_policy", "discretionary_policy"],
  read(program, command) {
    const { name, at, options } = command;
    if (!program.settings.planner)
      return program.stop(`${name} needs ramsey_model or discretionary_policy.`, at, undefined, "invalid-value");
    if (name === "evaluate_planner_objective") {
      refuseNames(program, command);
      // Dynare 6 simulates for so long above order 2.
      program.options(each("accepted", "periods drop"), options);
    } else {
      setDiscount(program, command);
      setStochasticOptions(program, command, 1, {
        ...PLANNER_RULES,
        ...(name === "discretionary_policy" && DISCRETION_RULES),
      });
      solveStochastically(program, "stoch_simul", listedUnknowns(program, command), at);
    }
    runPolicy(program, "report", "planner_objective", { isForesight: notesOf(program).isForesight ?? false }, at);
  },
};
