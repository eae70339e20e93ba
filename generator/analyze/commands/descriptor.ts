import type { Keyword } from "../../parse/keywords.js";
import type { Command } from "../../parse/syntax.js";
import type { DeclaredKind } from "../../symbolic/names.js";
import type { ProgramBuilder } from "../mod/program-builder.js";

/** How a command of the file becomes calls of the runtime. */
export interface Descriptor {
  /** The words that start it. */
  readonly keywords: readonly Keyword[];
  /** Whether it only writes a report, so that MATLAB code before it cannot matter. */
  readonly isReport?: boolean;
  read(program: ProgramBuilder, command: Command): void;
}

/** The names after a command, each once. */
export function listedNames({ context }: ProgramBuilder, command: Command, kinds: readonly DeclaredKind[]): string[] {
  const listed = command.names.filter((name) => context.names.require(name, kinds, command.name));
  return [...new Set(listed.map(({ name }) => name))];
}

/** Variables, and a planner's multipliers by our names or as Dynare's MULT_1. */
export function listedUnknowns(
  { context: { names }, settings: { multipliers } }: ProgramBuilder,
  command: Command,
): string[] {
  const listed = command.names.flatMap(({ name, at }) => {
    const multiplier = multipliers.find((own, k) => name === own || (name === `MULT_${k + 1}` && !names.kindOf(name)));
    return multiplier ?? (names.require({ name, at }, ["variable"], command.name) ? name : []);
  });
  return [...new Set(listed)];
}

/** For a command that takes no list: a name after it shows a missing ";". */
export function refuseNames({ context }: ProgramBuilder, { name, names: [listed] }: Command): void {
  if (listed) context.problems.error("syntax", `Expected ";" after ${name}, but found "${listed.name}".`, listed.at);
}
