import type { HistoryBlock, ValuesBlock } from "../../parse/syntax.js";
import type { SymbolKind } from "../../symbolic/expr.js";
import { each, flag, type OptionRules } from "./option-rules.js";
import type { ProgramBuilder } from "./program-builder.js";

const VALUE_RULES: OptionRules<{ allRequired: boolean }> = {
  all_values_required: flag({ allRequired: true }),
  ...each("unsupported", "learnt_in"),
};

function checkCompleteness(program: ProgramBuilder, block: ValuesBlock | HistoryBlock): void {
  if (!program.options(VALUE_RULES, block.options).allRequired || block.type === "histval") return;
  const { names, problems } = program.context;
  const given = new Set(block.entries.map(({ name }) => name));
  const missing = [...names.variables, ...names.shocks].filter((name) => !given.has(name));
  if (missing.length === 0) return;
  problems.error("invalid-value", `This block requires all values, but has none for ${missing.join(", ")}.`, block.at);
}

/** `initval` and `endval`. */
export function readValues(program: ProgramBuilder, block: ValuesBlock): void {
  const { graph, names } = program.context;
  checkCompleteness(program, block);
  if (program.prepared.series)
    return program.stop(`${block.type} cannot follow initval_file.`, block.at, "Put all the values in one of the two.");
  if (block.type === "endval") {
    program.prepared.initialShocks = names.shocks.map((name) =>
      program.machine.hold(graph.symbol("shock", name), `${name}_initial`),
    );
    program.call("setting", "endval");
  }
  for (const entry of block.entries) {
    const value = program.value(entry.value);
    if (!names.require(entry, ["variable", "shock"], block.type)) continue;
    program.assign(graph.symbol(names.kindOf(entry.name) as SymbolKind, entry.name), value);
  }
}

export function readHistory(program: ProgramBuilder, block: HistoryBlock): void {
  const { names, problems } = program.context;
  checkCompleteness(program, block);
  const entries = block.entries.map((entry) => {
    names.require(entry, ["variable", "shock"], "histval");
    if (entry.period > 0) problems.error("invalid-value", "histval takes period 0 and earlier ones.", entry.at);
    return [entry.name, entry.period, program.value(entry.value)] as const;
  });
  program.prepared.history = "given";
  program.call("setting", "histval", entries);
}
