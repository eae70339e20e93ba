import { didYouMean } from "../../../runtime/core/names.js";
import { evaluate, indicesOf } from "../../matlab/evaluate.js";
import { parameterNamed } from "../../matlab/functions.js";
import {
  Beyond,
  asMatrix,
  asScalar,
  asString,
  asVector,
  rowVector,
  transpose,
  type Value,
} from "../../matlab/values.js";
import { KEYWORDS } from "../../parse/keywords.js";
import type { MatlabExpression, MatlabStatement, Reference } from "../../parse/matlab-syntax.js";
import type { SymbolExpr } from "../../symbolic/expr.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { setCovarianceMatrix } from "../mod/shocks.js";
import { expressionHazard, targetHazard } from "./hazards.js";
import { isKnownField, isSteadyField, optionsOfField } from "./option-fields.js";
import { passOver } from "./pass-over.js";

/** `v(i) = x`, which may lengthen the vector. */
function withElements({ workspace }: ProgramBuilder, { name, accessors }: Reference, value: Value): Value {
  const [{ type, args }] = accessors;
  if (accessors[0].type === "field") throw new Beyond(`structures, such as ${name}.${accessors[0].name}`);
  if (accessors.length > 1 || type !== "parentheses" || args.length !== 1) throw new Beyond("this kind of assignment");
  const vector = asVector(workspace.get(name) ?? rowVector([]));
  const places = indicesOf(workspace, args[0], vector.elements.length);
  const given = asVector(value).elements;
  const length = places.reduce((most, place) => Math.max(most, place + 1), vector.elements.length);
  if ((given.length !== 1 && given.length !== places.length) || !workspace.affords(length))
    throw new Beyond("this kind of assignment");
  workspace.spend(length >> 4);
  const elements = Array.from({ length }, (_, i) => vector.elements[i] ?? workspace.context.graph.zero);
  places.forEach((place, i) => (elements[place] = given[i % given.length]));
  return vector.rows > 1 ? transpose(rowVector(elements)) : rowVector(elements);
}

function assign(program: ProgramBuilder, target: Reference, expression: MatlabExpression): void {
  const { workspace, context } = program;
  const { name, accessors } = target;
  const field = accessors.map((accessor) => (accessor.type === "field" ? accessor.name : "()")).join(".");
  if (name === "options_" && isKnownField(field)) {
    const options = optionsOfField(field, () => workspace.known(evaluate(workspace, expression)));
    return isSteadyField(field) ? program.setSteadyOptions(options) : program.setOptions(options);
  }
  if (name === "Sigma_e_" && accessors.length === 0) {
    const { rows, columns, elements } = asMatrix(evaluate(workspace, expression));
    const byRow = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: columns }, (_, j) => elements[j * rows + i]),
    );
    return setCovarianceMatrix(program, byRow, true, target.at);
  }
  if (targetHazard(target)) throw new Beyond(`code that writes to ${name}`);
  const value = evaluate(workspace, expression);
  if (context.names.kindOf(name) === "parameter" && accessors.length === 0) {
    if (!program.assignedParameters.has(name)) {
      // Dynare would leave the parameter without a value, so this can only be meant to give it one.
      program.assign(context.graph.symbol("parameter", name), asScalar(value));
      return void workspace.variables.delete(name);
    }
    const message = `As in Dynare, this line is MATLAB code, and does not change the parameter ${name}.`;
    context.problems.warning(
      "matlab-shadows-parameter",
      message,
      target.at,
      "To change it, start a line of its own with it.",
    );
  }
  workspace.set(name, accessors.length === 0 ? value : withElements(program, target, value));
}

/** Carries out a call that acts on the program. Returns false for any other. */
function perform(program: ProgramBuilder, { name, accessors, at }: Reference): boolean {
  const { workspace } = program;
  const args = (): Value[] => accessors[0]?.args.map((arg) => evaluate(workspace, arg)) ?? [];
  if (name === "set_param_value") {
    const [parameter, value] = args();
    if (value === undefined) throw new Beyond("this use of set_param_value");
    program.setParameter(parameterNamed(workspace, asString(parameter)) as SymbolExpr, asScalar(value));
  } else if (name === "set_dynare_seed" || name === "rng") {
    // Each command starts from the seed in force, which is what "reset" asks for.
    const seed = args().at(-1) ?? "";
    if (typeof seed !== "string") program.setOptions(optionsOfField("simul_seed", () => workspace.known(seed)));
    else if (seed === "default") program.setOptions({ seed: 0 });
    else if (seed !== "reset") throw new Beyond(`this use of ${name}`);
  } else if (name === "error") {
    const [first] = accessors[0]?.args ?? [];
    program.stop(
      `The file stops itself${first?.type === "string" ? `: ${first.value}` : "."}`,
      at,
      undefined,
      "invalid-value",
    );
  } else if (name === "exit" || name === "quit") {
    program.finish(at);
  } else return false;
  return true;
}

/** A call that we do not know, and that is one slip away from a command, was meant as that command. */
function reportMisspeltCommand({ workspace, context }: ProgramBuilder, call: Reference): void {
  const hazard = expressionHazard(workspace, { ...call, accessors: [] }, new Set());
  if (!hazard || hazard.computes || call.name.length <= 4) return;
  const suggestion = didYouMean(call.name, KEYWORDS, 2);
  if (suggestion) context.problems.error("syntax", `There is no command "${call.name}".${suggestion}`, call.at);
}

/** Runs a statement outside any block that we pass over. */
export function readMatlabStatement(program: ProgramBuilder, statement: MatlabStatement): void {
  const { workspace, context } = program;
  workspace.at = statement.at;
  workspace.spend(1);
  try {
    if (statement.type === "control") {
      if (statement.word === "return") return program.finish(statement.at);
      return context.problems.error("syntax", `This "${statement.word}" belongs to no block.`, statement.at);
    }
    if (statement.type === "matlab-unread" && statement.name)
      reportMisspeltCommand(program, { type: "reference", name: statement.name, accessors: [], at: statement.at });
    if (statement.type === "matlab-assignment" && statement.targets.length === 1) {
      return assign(program, statement.targets[0], statement.value);
    }
    if (statement.type === "matlab-expression" && statement.value.type === "reference") {
      if (perform(program, statement.value)) return;
      reportMisspeltCommand(program, statement.value);
    }
    passOver(program, [statement], new Beyond("this statement"));
  } catch (error) {
    if (!(error instanceof Beyond)) throw error;
    passOver(program, [statement], error);
  }
}
