import { DEFAULT_OPTIONS } from "../../../runtime/program/options.js";
import type { Command, Statement } from "../../parse/syntax.js";
import type { OptionValue } from "./option-table.js";
import type { ProgramBuilder } from "./program-builder.js";

const isReport = (name: string): boolean => name.startsWith("write_latex") || name === "predetermined_variables";

export function computesResult(statement: Statement): boolean {
  return statement.type === "command" && !isReport(statement.name) && statement.name !== "periods";
}

/** Of all options, Dynare resets only the order: each stoch_simul that gives none solves at the default. */
function setStochasticOptions(program: ProgramBuilder, command: Command): void {
  const { linear, ...options } = program.options("stoch_simul", command.options);
  const { lastOrder = DEFAULT_OPTIONS.order, settings } = program;
  const order = linear || settings.linear ? 1 : Number(options.order ?? DEFAULT_OPTIONS.order);
  if (order > 1 && options.order === undefined && lastOrder !== order) {
    const message = `As in Dynare, this command solves at order ${order}, since it gives none; the earlier order ${lastOrder} does not carry over.`;
    program.context.problems.note("order-reset", message, command.at);
  }
  program.setOptions({ ...options, order });
  if (!program.stopped) program.highestOrder = Math.max(program.highestOrder, order);
}

/** Puts in force those that also serve other commands, and returns the rest. */
function steadyOptions(
  program: ProgramBuilder,
  owner: "steady" | "check",
  { options }: Command,
): Record<string, OptionValue> {
  const { solveAlgo, ...own } = program.options(owner, options);
  if (solveAlgo !== undefined) program.setOptions({ solveAlgo });
  return own;
}

export function readCommand(program: ProgramBuilder, command: Command): void {
  const { names, problems } = program.context;
  const at = program.position(command.at);
  const [listed] = command.names;
  if (listed && /^(steady|check|resid|simul|perfect_foresight_.*)$/.test(command.name)) {
    problems.error("syntax", `Expected ";" after ${command.name}, but found "${listed.name}".`, listed.at);
  }
  const [, latex] = /^write_latex_(.*)/.exec(command.name) ?? [];
  if (latex) return program.call("report", "writeLatex", latex, at);
  switch (command.name) {
    case "periods":
      return program.setOptions(program.options("periods", command.options));
    case "steady":
      return program.call("computation", "steady", steadyOptions(program, "steady", command), at);
    case "resid":
      // Old files write resid(1).
      program.options(
        "resid",
        command.options.filter(({ name }) => name !== ""),
      );
      if (program.settings.computedParameters.size > 0) program.call("defaults", "applyClosedForm");
      return program.call("report", "resid", at);
    case "check":
      program.setSteadyOptions(steadyOptions(program, "check", command));
      return program.call("report", "check", at);
    case "stoch_simul": {
      setStochasticOptions(program, command);
      const variables = command.names.filter((name) => names.require(name, ["variable"], "stoch_simul"));
      return program.call("solution", "stochSimul", [...new Set(variables.map(({ name }) => name))], at);
    }
    case "perfect_foresight_setup":
    case "perfect_foresight_solver":
    case "simul":
      program.setOptions(program.options(command.name, command.options));
      if (command.name !== "perfect_foresight_solver") program.call("computation", "setUpForesight", at);
      if (command.name !== "perfect_foresight_setup") program.call("solution", "solveForesight", at);
      return;
    case "rplot":
    case "dynatype":
    case "dynasave": {
      const listed = command.names.filter((name) => names.require(name, ["variable", "shock"], command.name));
      return program.call(
        "report",
        command.name,
        ...(command.file === undefined ? [] : [command.file]),
        [...new Set(listed.map(({ name }) => name))],
        at,
      );
    }
  }
}
