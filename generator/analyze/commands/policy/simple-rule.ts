import type { Command, RowBlock, WeightsBlock } from "../../../parse/syntax.js";
import { each } from "../../mod/option-rules.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { keepCopies } from "../data/reading-data.js";
import { listedNames, listedUnknowns, type Descriptor } from "../descriptor.js";
import { setStochasticOptions, solveStochastically } from "../stoch-simul.js";
import { notesOf, runPolicy } from "./notes.js";

export function readWeights(program: ProgramBuilder, { entries }: WeightsBlock): void {
  const { names, problems } = program.context;
  const seen = new Set<string>();
  const weights = entries.map(({ names: [first, second = first], value }) => {
    for (const name of new Set([first, second])) names.require(name, ["variable"], "optim_weights");
    const key = first.name === second.name ? first.name : `${first.name}, ${second.name}`;
    if (seen.has(key)) problems.error("duplicate-name", `${key} already has a weight.`, first.at);
    seen.add(key);
    return [first.name, second.name, program.value(value)] as const;
  });
  notesOf(program).hasWeights = weights.length > 0;
  program.call("setting", "planRule", { weights });
}

export function readRuleParameters(program: ProgramBuilder, command: Command): void {
  program.call("setting", "planRule", { free: (notesOf(program).free = listedNames(program, command, ["parameter"])) });
}

export function readRuleBounds(program: ProgramBuilder, { entries }: RowBlock): void {
  const { names, problems } = program.context;
  const bounds = entries.flatMap(({ fields: [name, lower, upper, ...more], at }) => {
    if (name?.type !== "name" || !lower || !upper || more.length > 0)
      return (
        problems.error("syntax", "A line of osr_params_bounds has a parameter, its least value and its greatest.", at),
        []
      );
    if (names.require(name, ["parameter"], "osr_params_bounds") && !notesOf(program).free?.includes(name.name))
      problems.error("misplaced-name", `${name.name} is not among the osr_params before this block.`, at);
    return [[name.name, program.value(lower), program.value(upper)] as const];
  });
  program.call("setting", "planRule", { bounds });
}

/** There is one optimizer, which keeps to bounds. */
const SEARCH_RULES = each(
  "accepted",
  "opt_algo optim maxit tolf silent_optimizer huge_number analytic_derivation analytic_derivation_mode",
);

export const simpleRuleCommand: Descriptor = {
  keywords: ["osr"],
  read(program, command) {
    const { at } = command;
    const { free = [], hasWeights } = notesOf(program);
    const isObjective = !hasWeights && /\bplanner_objective\b/.test(program.context.problems.source.text);
    if (isObjective)
      return program.stop(
        "saddlepath's osr minimizes variances, and not a planner_objective.",
        at,
        "Give optim_weights.",
      );
    if (free.length === 0 || !hasWeights)
      return program.stop(
        `osr needs ${hasWeights ? "osr_params" : "optim_weights"} before it.`,
        at,
        undefined,
        "invalid-value",
      );
    const computed = free.find((name) => program.settings.computedParameters.has(name));
    if (computed)
      return program.stop(
        `osr cannot choose ${computed}, which the steady state computes.`,
        at,
        undefined,
        "invalid-value",
      );
    setStochasticOptions(program, command, 1, SEARCH_RULES);
    keepCopies(program, free);
    program.call("defaults", "keepCalibration", free, program.position(at), "optimal parameters");
    runPolicy(program, "solution", "osr", {}, at);
    solveStochastically(program, "stoch_simul", listedUnknowns(program, command), at);
  },
};
