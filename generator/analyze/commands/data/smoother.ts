import type { ViewRequest } from "../../../../runtime/commands/data/decomposition.js";
import type { ParameterSet } from "../../../../runtime/commands/data/memory.js";
import type { SmootherOptions, SmoothingRequest } from "../../../../runtime/commands/data/smoother.js";
import { didYouMean } from "../../../../runtime/core/names.js";
import type { FilterOptions } from "../../../../runtime/estimation/options.js";
import type { ShockGroups } from "../../../../runtime/estimation/reading.js";
import type { Command } from "../../../parse/syntax.js";
import type { Symbolic } from "../../calls.js";
import { each, flag, integer, textual, type OptionRules } from "../../mod/option-rules.js";
import { wordsIn } from "../../mod/options.js";
import type { ProgramBuilder } from "../../mod/program-builder.js";
import { listedNames, refuseNames, type Descriptor } from "../descriptor.js";
import {
  DISPLAY_RULES,
  FILTER_RULES,
  PARAMETER_SET,
  changesParameters,
  dataOptions,
  readsData,
  refuse,
  runWithData,
} from "./reading-data.js";

interface OwnOptions {
  readonly parameterSet: string;
  readonly groups: string;
  readonly initState: number;
}

const GROUPS = { ...textual("groups"), absent: "default" };

const SMOOTHER_RULES: OptionRules<FilterOptions & SmootherOptions & OwnOptions> = {
  ...FILTER_RULES,
  parameter_set: PARAMETER_SET,
};

/** What a command that runs the smoother is told, once its options are in force. */
function smoothingRequest(
  program: ProgramBuilder,
  command: Command,
  parameterSet: string | undefined,
): Symbolic<SmoothingRequest> {
  const observation = readsData(program, command);
  if (parameterSet?.startsWith("prior")) changesParameters(program, command.at);
  const estimated = parameterSet?.startsWith("prior") ? observation.estimated : undefined;
  const names = listedNames(program, command, ["variable"]);
  return {
    names,
    ...observation,
    estimated,
    derived: undefined,
    parameterSet: parameterSet as ParameterSet | undefined,
  };
}

export const calibSmootherCommand: Descriptor = {
  keywords: ["calib_smoother"],
  read(program, command) {
    const { parameterSet, ...given } = dataOptions(program, SMOOTHER_RULES, command);
    program.setOptions(given);
    runWithData(program, "calib_smoother", smoothingRequest(program, command, parameterSet), command.at);
  },
};

export const smootherToHistoryCommand: Descriptor = {
  keywords: ["smoother2histval"],
  read(program, command) {
    const { names, problems } = program.context;
    refuseNames(program, command);
    const rules: OptionRules<{ period: number; from: string; to: string }> = {
      period: integer("period", 1),
      invars: textual("from"),
      outvars: textual("to"),
      ...each("unsupported", "infile outfile"),
    };
    const { period, from, to = from } = dataOptions(program, rules, command);
    const [sources, targets] = [from, to].map((list) =>
      wordsIn(list ?? null).filter((name) =>
        names.require({ name, at: command.at }, ["variable", "shock"], command.name),
      ),
    );
    if (sources.length !== targets.length)
      problems.error("invalid-value", "invars and outvars must have as many names.", command.at);
    const pairs = sources.length > 0 ? sources.map((name, k) => [name, targets[k]] as const) : undefined;
    program.prepared.history = "smoothed";
    runWithData(program, "smoother2histval", { period, pairs }, command.at);
  },
};

function groupsNamed({ data, context }: ProgramBuilder, name: string | undefined, at: number): ShockGroups | undefined {
  if (name !== undefined && !data.groups.has(name))
    context.problems.error(
      "undeclared-name",
      `No shock_groups block above has the name "${name}".${didYouMean(name, data.groups.keys())}`,
      at,
    );
  return name === undefined ? undefined : data.groups.get(name);
}

const PLOT_STYLE = each(
  "accepted",
  "colormap detail_plot interactive screen_shocks steadystate fig_name max_nrows write_xls",
);

export const decompositionCommand: Descriptor = {
  keywords: ["shock_decomposition"],
  read(program, command) {
    const rules: typeof SMOOTHER_RULES = {
      ...SMOOTHER_RULES,
      ...PLOT_STYLE,
      use_shock_groups: GROUPS,
      init_state: integer("initState", 0, 1),
      ...each("unsupported", "with_epilogue forecast_type"),
    };
    const { parameterSet, groups, initState, ...given } = dataOptions(program, rules, command);
    program.setOptions(given);
    const own = { groups: groupsNamed(program, groups, command.at), fromSecond: initState === 1 || undefined };
    runWithData(
      program,
      "shock_decomposition",
      { ...smoothingRequest(program, command, parameterSet), ...own },
      command.at,
    );
  },
};

const VIEW_RULES: OptionRules<
  Omit<ViewRequest, "names"> & { readonly type: string; readonly groups: string; readonly realtime: number }
> = {
  ...DISPLAY_RULES,
  ...PLOT_STYLE,
  diff: flag({ diff: true }),
  flip: flag({ flip: true }),
  type: textual("type", "qoq yoy aoa"),
  plot_init_date: { kind: "row", field: "from" },
  plot_end_date: { kind: "row", field: "to" },
  use_shock_groups: GROUPS,
  realtime: integer("realtime", 0, 3),
  vintage: { kind: "accepted" },
  ...each("unsupported", "with_epilogue init2shocks"),
};

function viewOptions(
  program: ProgramBuilder,
  command: Command,
): Omit<ViewRequest, "names"> & { readonly groups?: ShockGroups } {
  const { type, groups, realtime, ...view } = dataOptions(program, VIEW_RULES, command);
  if (type === "aoa" || realtime)
    refuse(program, `saddlepath does not have ${realtime ? `realtime=${realtime}` : "type=aoa"}.`, command.at);
  return { ...view, yearOnYear: type === "yoy" || undefined, groups: groupsNamed(program, groups, command.at) };
}

export const plotDecompositionCommand: Descriptor = {
  keywords: ["plot_shock_decomposition"],
  isReport: true,
  read(program, command) {
    const view = viewOptions(program, command);
    runWithData(
      program,
      "plot_shock_decomposition",
      { names: listedNames(program, command, ["variable"]), ...view },
      command.at,
    );
  },
};

export const initialConditionsCommand: Descriptor = {
  keywords: ["initial_condition_decomposition"],
  read(program, command) {
    const view = { ...viewOptions(program, command), groups: undefined };
    runWithData(
      program,
      "initial_condition_decomposition",
      { ...smoothingRequest(program, command, undefined), ...view },
      command.at,
    );
  },
};
