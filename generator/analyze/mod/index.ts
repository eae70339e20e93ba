import type { Problems } from "../../parse/problems.js";
import type { Statement } from "../../parse/syntax.js";
import { Graph } from "../../symbolic/graph.js";
import { assembleModel } from "../assemble.js";
import type { AnalyzedModel } from "../model.js";
import { redatePredetermined } from "../rewrites/predetermined.js";
import { readClosedForm } from "./closed-form.js";
import { readDeclarations } from "./declarations.js";
import { readEquations } from "./equations.js";
import { readProgram, type ProgramOptions } from "./program.js";
import { refuseChangedModel } from "./unread.js";

/** The model and the program of a .mod file. */
export function analyzeMod(
  problems: Problems,
  statements: readonly Statement[],
  options: ProgramOptions,
): AnalyzedModel {
  const { names, logged, predetermined } = readDeclarations(problems, statements);
  const context = { graph: new Graph(), names, problems };
  refuseChangedModel(context, statements);
  const blocks = statements.filter((statement) => statement.type === "model");
  if (blocks.length === 0) problems.fatal("syntax", 'The file has no model block ("model; … end;").', 0);
  const written = readEquations(context, blocks);
  const closedForm = readClosedForm(
    context,
    statements.filter((statement) => statement.type === "steady_state_model"),
  );
  const program = readProgram(context, statements, { closedForm, linear: written.linear }, options);
  return assembleModel(context, { at: blocks[0].at, ...written, logged, closedForm, ...program }, [
    redatePredetermined(predetermined),
  ]);
}
