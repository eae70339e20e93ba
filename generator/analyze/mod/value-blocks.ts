import { inWords } from "../../../runtime/core/names.js";
import type { HistoryBlock, ValuesBlock } from "../../parse/syntax.js";
import type { SymbolKind } from "../../symbolic/expr.js";
import { readTerminalNews } from "./news.js";
import { flag, integer, type OptionRules } from "./option-rules.js";
import type { ProgramBuilder } from "./program-builder.js";

const VALUE_RULES: OptionRules<{ allRequired: boolean }> = { all_values_required: flag({ allRequired: true }) };

function checkCompleteness(program: ProgramBuilder, block: ValuesBlock): void {
  const { names, problems } = program.context;
  const given = new Set(block.entries.map(({ name }) => name));
  const missing = [...names.variables, ...names.shocks].filter((name) => !given.has(name));
  if (missing.length === 0) return;
  problems.error("invalid-value", `This block requires all values, but has none for ${missing.join(", ")}.`, block.at);
}

/** `initval` and `endval`. */
export function readValues(program: ProgramBuilder, block: ValuesBlock): void {
  const { graph, names, problems } = program.context;
  const { allRequired, learntIn = 1 } = program.options<{ allRequired: boolean; learntIn: number }>(
    { ...VALUE_RULES, ...(block.type === "endval" && { learnt_in: integer("learntIn", 1) }) },
    block.options,
  );
  if (learntIn > 1) return readTerminalNews(program, block, learntIn);
  if (allRequired) checkCompleteness(program, block);
  if (program.prepared.series)
    return program.stop(`${block.type} cannot follow initval_file.`, block.at, "Put all the values in one of the two.");
  if (block.type === "endval") {
    program.prepared.initialShocks = names.shocks.map((name) =>
      program.machine.hold(graph.symbol("shock", name), `${name}_initial`),
    );
    program.call("setting", "endval");
  }
  for (const entry of block.entries) {
    if (entry.change)
      problems.error("syntax", "Only endval(learnt_in=…), from period 2 on, takes += and *=.", entry.at);
    const value = program.value(entry.value);
    if (!names.require(entry, ["variable", "shock"], block.type)) continue;
    program.assign(graph.symbol(names.kindOf(entry.name) as SymbolKind, entry.name), value);
  }
}

export function readHistory(program: ProgramBuilder, block: HistoryBlock): void {
  const { names, problems } = program.context;
  program.options(VALUE_RULES, block.options);
  const entries = block.entries.map((entry) => {
    names.require(entry, ["variable", "shock"], "histval");
    if (entry.period > 0) problems.error("invalid-value", "histval takes period 0 and earlier ones.", entry.at);
    return [entry.name, entry.period, program.value(entry.value)] as const;
  });
  const isGiven = (name: string, period: number): boolean =>
    entries.some((entry) => entry[0] === name && entry[1] === period);
  const missing = (program.settings.multipliers.length > 0 ? names.variables : []).flatMap((name) =>
    Array.from({ length: program.timing.lagged.get(name) ?? 0 }, (_, k) =>
      isGiven(name, -k) ? [] : `${name}(${-k})`,
    ).flat(),
  );
  if (missing.length > 0)
    problems.warning(
      "history-incomplete",
      `With the planner's conditions, the model also starts from ${inWords(missing)}. As in Dynare, what histval leaves out is 0.`,
      block.at,
      "Give those values too.",
    );
  program.prepared.history = "given";
  program.call("setting", "histval", entries);
}
