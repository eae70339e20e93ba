import type { Command } from "../../parse/syntax.js";
import type { OPTION_RULES } from "./option-table.js";
import type { ProgramBuilder } from "./program-builder.js";

/** Options stay in force for later commands, so they are set apart from the command itself. */
function setOptions(program: ProgramBuilder, owner: keyof typeof OPTION_RULES, command: Command): void {
  const options = program.options(owner, command.options);
  if (Object.keys(options).length > 0) program.call("setting", "setOptions", options);
}

export function readCommand(program: ProgramBuilder, command: Command): void {
  const { names, problems } = program.context;
  const at = program.position(command.at);
  const [listed] = command.names;
  if (listed && ["steady", "check", "resid"].includes(command.name)) {
    problems.error("syntax", `Expected ";" after ${command.name}, but found "${listed.name}".`, listed.at);
  }
  switch (command.name) {
    case "periods":
      return setOptions(program, "periods", command);
    case "steady":
      return program.call("computation", "steady", program.options("steady", command.options), at);
    case "resid":
      // Old files write resid(1).
      program.options(
        "resid",
        command.options.filter(({ name }) => name !== ""),
      );
      return program.call("report", "resid", at);
    case "check":
      setOptions(program, "check", command);
      return program.call("report", "check", at);
    case "stoch_simul": {
      setOptions(program, "stoch_simul", command);
      const variables = command.names.filter((name) => names.require(name, ["variable"], "stoch_simul"));
      return program.call("solution", "stochSimul", [...new Set(variables.map(({ name }) => name))], at);
    }
    default:
      if (command.name.startsWith("write_latex")) return;
      return program.stop(`The command ${command.name} is not supported.`, command.at);
  }
}
