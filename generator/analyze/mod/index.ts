import type { Statement } from "../../parse/syntax.js";
import type { Problems } from "../../problems.js";
import { Graph } from "../../symbolic/graph.js";
import { assembleModel } from "../assemble.js";
import type { AnalyzedModel } from "../model.js";
import { readClosedForm } from "./closed-form.js";
import { readDeclarations } from "./declarations.js";
import { readEquations } from "./equations.js";
import { readProgram } from "./program.js";

/** The model and the program of a .mod file. */
export function analyzeMod(problems: Problems, statements: readonly Statement[]): AnalyzedModel {
  const context = { graph: new Graph(), names: readDeclarations(problems, statements), problems };
  const blocks = statements.filter((statement) => statement.type === "model");
  if (blocks.length === 0) problems.fatal("syntax", 'The file has no model block ("model; … end;").', 0);
  const { linear, equations } = readEquations(context, blocks);
  const closedForm = readClosedForm(
    context,
    statements.filter((statement) => statement.type === "steady_state_model"),
  );
  const program = readProgram(context, statements);
  return assembleModel(context, { at: blocks[0].at, linear, equations, closedForm, program });
}
