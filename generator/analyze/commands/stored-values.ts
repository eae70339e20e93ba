import { openSource } from "../../parse/open.js";
import type { Command } from "../../parse/syntax.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import type { Descriptor } from "./descriptor.js";

export const saveValuesCommand: Descriptor = {
  keywords: ["save_params_and_steady_state"],
  read(program, { file, at }) {
    if (file === undefined)
      return program.context.problems.error("syntax", "This command takes a file's name in parentheses.", at);
    (program.prepared.savedFiles ??= []).push(file);
    program.run("report", "save_values", { file }, at);
  },
};

/** Each line has a name and a value. */
export function loadValues(program: ProgramBuilder, { file, at }: Command): void {
  const { graph, names, problems } = program.context;
  if (file === undefined) return problems.error("syntax", "This command takes a file's name in parentheses.", at);
  if (program.prepared.savedFiles?.includes(file))
    return program.stop(
      `${file} is read before the run starts, so it cannot be what this file saves above.`,
      at,
      "Remove both lines: the values stay in force.",
    );
  const found = program.machine.companions.find(file);
  if (!found) return program.stop(`There is no file ${file} beside the model.`, at, undefined, "invalid-value");
  const source = openSource(found.path, found.content);
  const start = problems.source.attach(source, found.name);
  for (const { 0: line, index } of source.text.matchAll(/\S.*/g)) {
    const [name, text = "", more] = line.trim().split(/\s+/);
    const [kind, value] = [
      names.kindOf(name),
      /^[+-]?inf$/i.test(text) ? Number(text.replace(/inf/i, "Infinity")) : Number(text || NaN),
    ];
    if (more !== undefined || (Number.isNaN(value) && !/^nan$/i.test(text)))
      problems.error("syntax", "Each line here must have a name and a number.", start + index);
    else if (kind === "parameter") program.setParameter(graph.symbol(kind, name), graph.number(value));
    else if (kind === "variable" || kind === "shock") program.assign(graph.symbol(kind, name), graph.number(value));
    else if (!name.startsWith("AUX_"))
      problems.warning("undeclared-name", `The model has no ${name}, so this value is not used.`, start + index);
  }
}
