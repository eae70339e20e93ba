import { optionsOf } from "../../../../runtime/core/options.js";
import { OCCBIN_DEFAULTS, type OccbinOptions } from "../../../../runtime/occbin/options.js";
import { each, flag, integer, textual, type OptionRules } from "../../mod/option-rules.js";
import { listedNames, refuseNames, type Descriptor } from "../descriptor.js";
import { notesOf, runPolicy } from "./notes.js";

const forFilters = (endings: string): string =>
  endings
    .split(" ")
    .flatMap((ending) => [`likelihood_${ending}`, `smoother_${ending}`])
    .join(" ");

const OCCBIN_RULES: OptionRules<OccbinOptions> = {
  simul_periods: integer("occbinPeriods", 1),
  simul_check_ahead_periods: integer("checkAhead", 1),
  simul_curb_retrench: flag({ isCurbed: true }),
  // Guesses go on until they settle or cycle, and a cycle is no solution.
  ...each(
    "accepted",
    "simul_maxit simul_periodic_solution simul_debug simul_reset_check_ahead_periods simul_max_check_ahead_periods",
  ),
  // These serve only estimation, which stops.
  ...each(
    "accepted",
    `filter_use_relaxation likelihood_max_kalman_iterations smoother_debug
    ${forFilters("periods maxit check_ahead_periods max_check_ahead_periods curb_retrench periodic_solution inversion_filter piecewise_kalman_filter")}`,
  ),
};

export const occbinCommand: Descriptor = {
  keywords: ["occbin_setup", "occbin_solver"],
  read(program, command) {
    const { name, at } = command;
    refuseNames(program, command);
    if (!program.settings.constraints)
      return program.stop(`${name} needs an occbin_constraints block.`, at, undefined, "invalid-value");
    program.setOptions(program.options(OCCBIN_RULES, command.options));
    if (name === "occbin_setup") {
      program.data.obstacle ??= { message: "saddlepath does not estimate or smooth under OccBin.", at };
      return program.call("setting", "setUpSurprises", "occbin");
    }
    const notes = notesOf(program);
    notes.occbinPeriods = Math.max(
      optionsOf(OCCBIN_DEFAULTS, program.knownOptions).occbinPeriods,
      notes.lastSurprise ?? 0,
    );
    runPolicy(program, "solution", "occbin", {}, at);
  },
};

export const occbinGraphCommand: Descriptor = {
  keywords: ["occbin_graph"],
  isReport: true,
  read(program, command) {
    const { isDemeaned = false } = program.options<{ isDemeaned: boolean }>(
      { noconstant: flag({ isDemeaned: true }) },
      command.options,
    );
    runPolicy(
      program,
      "report",
      "occbin_graph",
      { names: listedNames(program, command, ["variable", "shock"]), isDemeaned },
      command.at,
    );
  },
};

export const writeRegimesCommand: Descriptor = {
  keywords: ["occbin_write_regimes"],
  isReport: true,
  read(program, command) {
    refuseNames(program, command);
    const { file = "", periods = Infinity } = program.options<{ file: string; periods: number }>(
      {
        filename: textual("file"),
        periods: integer("periods", 1),
        ...each("accepted", "simul"),
        ...each("unsupported", "smoother"),
      },
      command.options,
    );
    runPolicy(program, "report", "occbin_write_regimes", { file, periods }, command.at);
  },
};
