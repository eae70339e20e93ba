import type { ForecastOptions } from "../../../../runtime/commands/data/forecast.js";
import type { ParameterSet } from "../../../../runtime/commands/data/memory.js";
import type { StateOptions } from "../../../../runtime/state/options.js";
import type { Scalar } from "../../../matlab/values.js";
import type { ShocksBlock } from "../../../parse/syntax.js";
import { integer, real, type OptionRules } from "../../mod/option-rules.js";
import { LONGEST_HORIZON } from "../../mod/options.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { pathPieces } from "../../mod/shock-paths.js";
import { listedNames, refuseNames, type Descriptor } from "../descriptor.js";
import { DISPLAY_RULES, PARAMETER_SET, dataOptions, readsData, runWithData } from "./reading-data.js";

export const forecastCommand: Descriptor = {
  keywords: ["forecast"],
  read(program, command) {
    const rules: OptionRules<StateOptions & ForecastOptions> = {
      periods: integer("periods", 0),
      conf_sig: real("coverage", 0, 1),
      ...DISPLAY_RULES,
    };
    program.setOptions(dataOptions(program, rules, command));
    const { announced } = program.settings;
    runWithData(
      program,
      "forecast",
      { names: listedNames(program, command, ["variable"]), announced: announced.length > 0 ? announced : undefined },
      command.at,
    );
  },
};

/** As in Dynare, although its manual says 0, a variable is free in a period that its path leaves out. */
export function readConditionalPaths(program: ProgramBuilder, { entries }: ShocksBlock): void {
  const { names, problems } = program.context;
  const paths = new Map<string, Scalar[]>();
  for (const entry of entries) {
    const { name, at } = entry.shock;
    if (entry.type !== "path")
      problems.error("syntax", "conditional_forecast_paths takes only periods and values.", at);
    else if (entry.periods.some(({ from, to }) => from < 1 || to > LONGEST_HORIZON))
      problems.error("invalid-value", `These periods must lie from 1 to ${LONGEST_HORIZON}.`, at);
    else if (names.require(entry.shock, ["variable"], "conditional_forecast_paths")) {
      const levels = paths.get(name) ?? [];
      for (const { from, to, values } of pathPieces(program, entry))
        for (let period = from; period <= to; period++)
          levels[period - 1] = program.machine.hold(values[values.length === 1 ? 0 : period - from], name);
      paths.set(name, levels);
    }
  }
  program.data.paths = names.variables
    .filter((name) => paths.has(name))
    .map((name) => [name, Array.from(paths.get(name)!, (level) => level ?? NaN)]);
}

interface ConditionalOptions {
  readonly parameterSet: string;
  readonly controlled: readonly string[];
  readonly periods: number;
  readonly coverage: number;
}

const CONDITIONAL_RULES: OptionRules<ConditionalOptions> = {
  parameter_set: PARAMETER_SET,
  controlled_varexo: { kind: "shocks", field: "controlled" },
  periods: integer("periods", 1),
  conf_sig: real("coverage", 0, 1),
  // The bands are exact, and need no simulations.
  replic: { kind: "accepted" },
};

export const conditionalForecastCommand: Descriptor = {
  keywords: ["conditional_forecast"],
  read(program, command) {
    const {
      context: { problems },
      data: { paths },
    } = program;
    refuseNames(program, command);
    const { parameterSet, controlled, periods = 40, coverage = 0.8 } = dataOptions(program, CONDITIONAL_RULES, command);
    if (!parameterSet || !controlled)
      return problems.error(
        "syntax",
        "conditional_forecast needs the options parameter_set and controlled_varexo.",
        command.at,
      );
    if (paths.length === 0)
      return problems.error("invalid-value", "A conditional_forecast_paths block must come before this.", command.at);
    const observation = parameterSet === "calibration" ? undefined : readsData(program, command);
    runWithData(
      program,
      "conditional_forecast",
      { parameterSet: parameterSet as ParameterSet, paths, controlled, periods, coverage, observation },
      command.at,
    );
  },
};

export const plotConditionalCommand: Descriptor = {
  keywords: ["plot_conditional_forecast"],
  isReport: true,
  read(program, command) {
    const { periods } = dataOptions<{ periods: number }>(
      program,
      { periods: integer("periods", 1), ...DISPLAY_RULES },
      command,
    );
    runWithData(
      program,
      "plot_conditional_forecast",
      { names: listedNames(program, command, ["variable"]), periods },
      command.at,
    );
  },
};
