import { listedNames, type Descriptor } from "./descriptor.js";

export const rplotCommand: Descriptor = {
  keywords: ["rplot"],
  read(program, command) {
    program.run("report", "rplot", { names: listedNames(program, command, ["variable", "shock"]) }, command.at);
  },
};

export const saveCommand: Descriptor = {
  keywords: ["dynatype", "dynasave"],
  read(program, command) {
    const format = command.name === "dynatype" ? "text" : "mat";
    const names = listedNames(program, command, ["variable", "shock"]);
    program.run("report", "save", { format, file: command.file!, names }, command.at);
  },
};

const LATEX = "write_latex_";

export const writeLatexCommand: Descriptor = {
  keywords: (
    ["original_model", "dynamic_model", "static_model", "steady_state_model", "definitions", "parameter_table"] as const
  ).map((kind) => `${LATEX}${kind}` as const),
  isReport: true,
  read(program, { name, at }) {
    program.run("report", "write_latex", { kind: name.slice(LATEX.length) }, at);
  },
};

/** MATLAB code calls it as `display_parameter_values`; it is no statement. */
export const parametersCommand: Descriptor = {
  keywords: [],
  isReport: true,
  read: (program, { at }) => program.run("report", "parameters", {}, at),
};
