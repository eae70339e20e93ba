import { didYouMean } from "../../../runtime/core/names.js";
import { nestBlocks, type Item } from "../../matlab/blocks.js";
import { Beyond } from "../../matlab/values.js";
import type { Assignment, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { computesResult, readCommand } from "../commands/descriptors.js";
import { dropUnusedHelpers } from "../liveness.js";
import { readBlock } from "../matlab/control.js";
import { neededHazard } from "../matlab/pass-over.js";
import { readMatlabStatement } from "../matlab/statements.js";
import type { ClosedFormValue, Instruction } from "../model.js";
import { ProgramBuilder } from "./program-builder.js";
import { readCovarianceMatrix, readShocks } from "./shocks.js";
import { readUnread } from "./unread.js";
import { readHistory, readValues } from "./value-blocks.js";

export interface ProgramOptions {
  /** Go on past MATLAB code that could change a result, with a warning. */
  readonly skipMatlab?: boolean;
  /** The name of a `_steadystate.m` beside the file, which Dynare would use. */
  readonly steadyStateFile?: string;
}

function readAssignment(program: ProgramBuilder, assignment: Assignment): void {
  const { graph, names } = program.context;
  const value = program.value(assignment.value);
  const kind = names.kindOf(assignment.name);
  if (kind === "parameter") program.setParameter(graph.symbol(kind, assignment.name), value);
  else names.require(assignment, ["parameter"], "an assignment outside a block");
}

function readItem(program: ProgramBuilder, item: Item): void {
  switch (item.type) {
    case "assignment":
      return readAssignment(program, item);
    case "initval":
    case "endval":
      return readValues(program, item);
    case "histval":
      return readHistory(program, item);
    case "shocks":
    case "mshocks":
      return readShocks(program, item);
    case "covariance-matrix":
      return readCovarianceMatrix(program, item);
    case "command":
      return readCommand(program, item);
    case "unread":
      return readUnread(program, item);
    case "block":
      program.openBlocks.push(item.at);
      readBlock(program, item, (items) => readItems(program, items));
      return void program.openBlocks.pop();
    case "declaration":
    case "model":
    case "steady_state_model":
      return;
    default:
      return readMatlabStatement(program, item);
  }
}

function readItems(program: ProgramBuilder, items: readonly Item[]): void {
  for (const item of items) {
    if (program.stopped) return;
    try {
      program.workspace.at = item.at;
      if (program.openBlocks.length > 0) program.workspace.spend("entries" in item ? item.entries.length : 1);
      readItem(program, item);
    } catch (error) {
      if (!(error instanceof Beyond)) throw error;
      program.hazard(neededHazard(program, error, item.at));
    }
  }
}

/** Once something that was passed over has stopped the run, or been skipped at a risk, nothing can be promised of the rest. */
function noteSkippedLines({ skipped, hasHazard, context: { problems } }: ProgramBuilder): void {
  const lines = new Set([...skipped].map((at) => JSON.stringify({ ...problems.source.locate(at), column: 0 })));
  if (lines.size === 0) return;
  const [subject, object] =
    lines.size === 1
      ? ["This line of MATLAB code was", "it"]
      : [`This and ${lines.size - 1} more lines of MATLAB code were`, "them"];
  const promise = hasHazard ? "" : `; no result depends on ${object}`;
  problems.note("matlab-passed-over", `${subject} passed over${promise}.`, [...skipped][0]);
}

/** `bta = 0.99` is a MATLAB variable to Dynare. It is probably a slip if beta gets no value. */
function warnOfMisspeltParameters(
  { assignedParameters, settings, context }: ProgramBuilder,
  items: readonly Item[],
): void {
  const waiting = context.names.parameters.filter(
    (name) => !assignedParameters.has(name) && !settings.computedParameters.has(name),
  );
  for (const item of waiting.length > 0 && waiting.length < 50 ? items : []) {
    const [target] = item.type === "matlab-assignment" ? item.targets : [];
    const suggestion = target && !context.names.kindOf(target.name) && didYouMean(target.name, waiting, 1);
    if (suggestion)
      context.problems.warning("undeclared-name", `"${target.name}" is not a parameter.${suggestion}`, target.at);
  }
}

/** What the file does, in order: its assignments, blocks of values, MATLAB code and commands. */
export function readProgram(
  context: Context,
  statements: readonly Statement[],
  { closedForm = [], linear }: { readonly closedForm?: readonly ClosedFormValue[]; readonly linear: boolean },
  { skipMatlab = false, steadyStateFile }: ProgramOptions,
): { program: Instruction[]; order: number } {
  const results = statements.filter(computesResult);
  const computedParameters = new Set(
    closedForm.flatMap(({ target }) => (target.kind === "parameter" ? target.name : [])),
  );
  const program = new ProgramBuilder(context, {
    skipMatlab,
    linear,
    lastResult: results.at(-1)?.at ?? -1,
    computedParameters,
  });
  if (steadyStateFile) {
    const message = `Dynare takes the steady state from ${steadyStateFile}, which saddlepath does not run.`;
    const at = results[0]?.at ?? 0;
    program.hazard({
      message,
      hint: "Write its assignments in a steady_state_model block, and remove the file.",
      at,
      computes: true,
    });
  }
  const items = nestBlocks(context.problems, statements);
  readItems(program, items);
  noteSkippedLines(program);
  if (!program.stopped) warnOfMisspeltParameters(program, items);
  return { program: dropUnusedHelpers(program.instructions), order: program.highestOrder };
}
