import { parseHelperAssignments } from "../../parse/mod.js";
import type { Assignment, Native, Statement } from "../../parse/syntax.js";
import type { Context } from "../context.js";
import type { Instruction } from "../model.js";
import { readCommand } from "./commands.js";
import { ProgramBuilder } from "./program-builder.js";
import { readCovarianceMatrix, readShocks } from "./shocks.js";
import { readHistory, readValues } from "./value-blocks.js";

function readAssignment(program: ProgramBuilder, assignment: Assignment): void {
  const { graph, names } = program.context;
  const { name } = assignment;
  const value = program.value(assignment.value);
  if (names.kindOf(name) === undefined) {
    program.helpers.add(name);
    program.assign(graph.symbol("helper", name), value);
  } else if (names.require(assignment, ["parameter"], "an assignment outside a block")) {
    program.assign(graph.symbol("parameter", name), value);
  }
}

function readNative(program: ProgramBuilder, native: Native): void {
  const assignments = parseHelperAssignments(program.context.problems, native);
  if (assignments === undefined) return program.stop("This line is MATLAB code, which is not supported.", native.at);
  for (const assignment of assignments) readAssignment(program, assignment);
}

function readStatement(program: ProgramBuilder, statement: Statement): void {
  switch (statement.type) {
    case "assignment":
      return readAssignment(program, statement);
    case "initval":
    case "endval":
      return readValues(program, statement);
    case "histval":
      return readHistory(program, statement);
    case "shocks":
    case "mshocks":
      return readShocks(program, statement);
    case "covariance-matrix":
      return readCovarianceMatrix(program, statement);
    case "command":
      return readCommand(program, statement);
    case "unread":
      return program.stop(`${statement.name} is not supported.`, statement.at);
    case "native":
      return readNative(program, statement);
    case "declaration":
    case "model":
    case "steady_state_model":
      return;
  }
}

/** What the file does, in order: its assignments, blocks of values, and commands. */
export function readProgram(context: Context, statements: readonly Statement[]): Instruction[] {
  const program = new ProgramBuilder(context);
  for (const statement of statements) {
    if (program.stopped) break;
    readStatement(program, statement);
  }
  return program.instructions;
}
