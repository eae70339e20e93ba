import type { SurpriseOptions } from "../../../../runtime/commands/policy/surprises.js";
import type { SimulOptions } from "../../../../runtime/commands/simul.js";
import { SaddlepathError } from "../../../../runtime/core/errors.js";
import { optionsOf } from "../../../../runtime/core/options.js";
import { STATE_DEFAULTS } from "../../../../runtime/state/options.js";
import { readNewsFile } from "../../../data/news-file.js";
import type { Command } from "../../../parse/syntax.js";
import { each, flag, integer, textual } from "../../mod/option-rules.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { refuseNames, type Descriptor } from "../descriptor.js";
import { SOLVER_RULES } from "../simul.js";
import { notesOf, runPolicy, warnOfUnusedSurprises } from "./notes.js";

type Given = SimulOptions & SurpriseOptions & { order: number; file: string; isEndSteady: boolean; completion: number };

export const extendedPathCommand: Descriptor = {
  keywords: ["extended_path"],
  read(program, command) {
    const { at } = command;
    refuseNames(program, command);
    const { periods, order, ...options } = program.options<Given>(
      {
        periods: integer("periods", 1),
        solver_periods: integer("solverPeriods", 1),
        order: integer("order", 0),
        lmmcp: flag({ lmmcp: true }),
        ...each("accepted", "use_first_order_solution"),
        ...each("unsupported", "hybrid"),
      },
      command.options,
    );
    if (order)
      return program.stop(
        "saddlepath has extended_path at order 0 only.",
        at,
        "For the effects of risk, try --method smolyak with stoch_simul.",
      );
    if (!periods) return program.context.problems.error("syntax", "extended_path needs the option periods.", at);
    program.setOptions(options);
    warnOfUnusedSurprises(program, command);
    if (notesOf(program).hasNews)
      program.context.problems.warning("news-ignored", "extended_path leaves out the blocks with learnt_in.", at);
    runPolicy(program, "solution", "extended_path", { periods }, at);
    program.simulated = { periods, isForesight: false, hasStart: true };
  },
};

function takeNewsFile(program: ProgramBuilder, file: string, periods: number, { at }: Command): void {
  try {
    for (const news of readNewsFile(program.machine.companions, file, program.context.names.shocks, periods))
      program.call("setting", "addNews", { ...news, at: program.position(at) });
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    program.stop(error.message, at, error.diagnostics[0].hint, error.code);
  }
}

function setUp(program: ProgramBuilder, command: Command): void {
  const { at } = command;
  const { file, ...options } = program.options<Given>(
    {
      periods: integer("periods", 1),
      datafile: textual("file"),
      ...each("accepted", "endval_steady"),
      ...each("unsupported", "first_simulation_period last_simulation_period"),
    },
    command.options,
  );
  program.setOptions(options);
  const { periods } = optionsOf(STATE_DEFAULTS, program.knownOptions);
  if (program.prepared.series) return program.stop(`${command.name} cannot follow initval_file.`, at);
  if (file && notesOf(program).hasNews)
    return program.stop(
      "Give the news in a datafile or in blocks with learnt_in, and not in both.",
      at,
      undefined,
      "invalid-value",
    );
  if (file) takeNewsFile(program, file, periods, command);
  program.call("computation", "setUpForesight", program.position(at));
  program.call("setting", "setUpSurprises", "expectationErrors");
  program.simulated = { periods, isForesight: true };
}

export const expectationErrorsCommand: Descriptor = {
  keywords: ["perfect_foresight_with_expectation_errors_setup", "perfect_foresight_with_expectation_errors_solver"],
  read(program, command) {
    refuseNames(program, command);
    if (command.name.endsWith("setup")) return setUp(program, command);
    // Each terminal condition is a steady state anyway.
    const options = program.options<Given>(
      {
        ...SOLVER_RULES,
        constant_simulation_length: flag({ keepsLength: true }),
        ...each("accepted", "endval_steady"),
        ...each("unsupported", "homotopy_max_completion_share"),
      },
      command.options,
    );
    program.setOptions(options);
    notesOf(program).isForesight = true;
    warnOfUnusedSurprises(program, command);
    runPolicy(program, "solution", "expectation_errors", {}, command.at);
  },
};
