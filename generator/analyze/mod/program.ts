import { didYouMean } from "../../../runtime/core/names.js";
import { flatten, nestBlocks, type Item } from "../../matlab/blocks.js";
import type { CallRole } from "../../matlab/code.js";
import type { Companions } from "../../matlab/companions.js";
import { execute } from "../../matlab/execute.js";
import { hazardInItem, reportMisspeltCommand } from "../../matlab/pass-over.js";
import { tidied } from "../../matlab/tidy.js";
import type { Assignment, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { readEstimated, readObserved, readShockGroups, readTrends } from "../commands/data/declarations.js";
import { readConditionalPaths } from "../commands/data/forecast.js";
import { handOver } from "../commands/data/reading-data.js";
import { computesResult, readCommand } from "../commands/descriptors.js";
import { readHomotopySetup } from "../commands/homotopy.js";
import { readRuleBounds, readWeights } from "../commands/policy/simple-rule.js";
import type { Draft } from "../model.js";
import { ProgramBuilder, type ProgramSettings } from "./program-builder.js";
import { readCovarianceMatrix, readShocks } from "./shocks.js";
import { readUnread } from "./unread.js";
import { readHistory, readValues } from "./value-blocks.js";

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
    case "rows":
      if (item.name === "ramsey_constraints") return;
      if (item.name === "osr_params_bounds") return readRuleBounds(program, item);
      if (item.name === "homotopy_setup") return readHomotopySetup(program, item);
      return item.name === "observation_trends" ? readTrends(program, item) : readEstimated(program, item);
    case "optim_weights":
      return readWeights(program, item);
    case "shock_groups":
      return readShockGroups(program, item);
    case "conditional_forecast_paths":
      return readConditionalPaths(program, item);
  }
}

/** Whether MATLAB code calls one of Dynare's solvers, itself or through a script or a function beside the model. */
function callsSolver({ machine }: ProgramBuilder, item: Item): boolean {
  return flatten([item]).some(
    (statement) => statement.type.startsWith("matlab") && hazardInItem(machine, statement)?.computes,
  );
}

function readItems(program: ProgramBuilder, items: readonly Item[]): void {
  const { machine } = program;
  let isSolved = false;
  for (const item of items) {
    if (program.stopped) return;
    program.outermost = item.at;
    const parts = flatten([item]);
    const isMatlab = parts.every(({ type }) => type === "control" || type.startsWith("matlab"));
    // Once the defaults are fixed and the last result is there, code that only plots or tabulates need not run.
    const isIdle =
      isSolved &&
      isMatlab &&
      !program.resultFollows() &&
      program.settings.lastResult !== item.at &&
      nameOf(item) !== "display_parameter_values";
    if (!isIdle) execute(machine, [item]);
    else {
      if (item.type === "matlab-expression" || item.type === "matlab-unread") reportMisspeltCommand(machine, item);
      if (item.type === "control" && item.word === "return") return;
      for (const { at } of parts) machine.skipped.add(at);
    }
    isSolved ||=
      machine.code.at(-1)?.type === "call" && (machine.code.at(-1) as { role?: CallRole }).role === "solution";
    if (!isMatlab) warnOfShadowedParameters(program, item);
  }
}

const nameOf = (item: Item): string =>
  item.type === "matlab-expression" && item.value.type === "reference" ? item.value.name : "";

/** Code often sets the copy first and the parameter from it, so only a copy that is still ahead at a command is worth a word. */
function warnOfShadowedParameters({ shadowed, context }: ProgramBuilder, item: Item): void {
  if (item.type !== "command") return;
  for (const [name, at] of shadowed) {
    const message = `As in Dynare, this line is MATLAB code, and does not change the parameter ${name}.`;
    context.problems.warning("matlab-shadows-parameter", message, at, "To change it, start a line of its own with it.");
  }
  shadowed.clear();
}

/** Once something that was passed over has stopped the run, or been skipped at a risk, nothing can be promised of the rest. */
function noteSkippedLines({ machine: { skipped }, hasHazard, context: { problems } }: ProgramBuilder): void {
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
  companions: Companions,
  given: Omit<ProgramSettings, "lastResult" | "lastSolution" | "hasEstimation">,
): Pick<Draft, "program" | "order" | "data" | "hasPolicyCommands"> {
  const items = nestBlocks(context.problems, statements);
  const lastOf = (names: RegExp): number =>
    statements.findLast((own) => own.type === "command" && names.test(own.name))?.at ?? -1;
  const lastSolution = lastOf(
    /^(stoch_simul|simul|perfect_foresight_\w*solver|\w+_policy|osr|occbin_solver|extended_path)$/,
  );
  const settings = { ...given, lastResult: -1, lastSolution, hasEstimation: lastOf(/^estimation$/) >= 0 };
  const program: ProgramBuilder = new ProgramBuilder(context, settings, companions, (item) => readItem(program, item));
  const solving = items.filter((item) => callsSolver(program, item));
  settings.lastResult = Math.max(statements.findLast(computesResult)?.at ?? -1, solving.at(-1)?.at ?? -1);
  for (const { parameter } of given.constraints ?? [])
    program.assign(context.graph.symbol("parameter", parameter), context.graph.zero);
  readObserved(program, statements);
  readItems(program, items);
  noteSkippedLines(program);
  if (!program.stopped) warnOfMisspeltParameters(program, items);
  // A file that reads no data itself, or stops before it does, still declares what the API needs.
  program.machine.isReachable = true;
  handOver(program);
  const { observed, everEstimated, trends, dataSources, modeFiles, hasCommands } = program.data;
  const data = { observed, estimated: [...everEstimated], trends, dataSources, modeFiles, hasCommands };
  return {
    program: tidied(program.machine.code),
    order: program.highestOrder,
    data,
    hasPolicyCommands: program.hasPolicyCommands,
  };
}
