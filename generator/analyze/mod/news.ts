// Blocks whose values come as a surprise: those of OccBin, and those with `learnt_in`.

import type { ShocksBlock, ValuesBlock } from "../../parse/syntax.js";
import { notesOf } from "../commands/policy/notes.js";
import type { ProgramBuilder } from "./program-builder.js";
import { pathPieces } from "./shock-paths.js";

interface NewsOptions {
  /** Absent for OccBin's surprises. */
  readonly learntIn?: number;
  readonly overwrite?: boolean;
  readonly isRelative?: boolean;
}

export function readShockNews(
  program: ProgramBuilder,
  { type, entries }: ShocksBlock,
  { learntIn, overwrite, isRelative }: NewsOptions,
): void {
  const { graph, names, problems } = program.context;
  const notes = notesOf(program);
  if (overwrite) program.call("setting", "forgetNews", ...((learntIn ? [learntIn] : []) as [number?]));
  if (learntIn) notes.hasNews = true;
  else if (overwrite) notes.lastSurprise = 0;
  for (const entry of entries) {
    const { name: shock, at } = entry.shock;
    if (entry.type !== "path") problems.error("syntax", "This block takes only periods and values.", at);
    if (entry.type !== "path" || !names.require(entry.shock, ["shock"], "a shocks block")) continue;
    const scale = isRelative
      ? (program.prepared.initialShocks?.[names.shocks.indexOf(shock)] ?? graph.symbol("shock", shock))
      : undefined;
    const change = entry.change ?? (type === "mshocks" && !isRelative ? "scale" : "set");
    for (const { from, to, values, at: place } of pathPieces(
      program,
      entry,
      scale,
      learntIn !== undefined && type === "shocks",
    )) {
      if (!learntIn) notes.lastSurprise = Math.max(notes.lastSurprise ?? 0, to);
      program.call("setting", "addNews", {
        ...(learntIn && { learntIn }),
        shock,
        change,
        periods: [from, to],
        values,
        at: program.position(place),
      });
    }
  }
}

export function readTerminalNews(program: ProgramBuilder, { entries }: ValuesBlock, learntIn: number): void {
  notesOf(program).hasNews = true;
  for (const { name, at, change, value } of entries) {
    if (!program.context.names.require({ name, at }, ["shock"], "endval with learnt_in")) continue;
    program.call("setting", "addNews", {
      learntIn,
      shock: name,
      change: change ?? "set",
      values: [program.value(value)],
      at: program.position(at),
    });
  }
}
