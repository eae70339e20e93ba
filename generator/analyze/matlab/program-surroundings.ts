import type { Item } from "../../matlab/blocks.js";
import { caught } from "../../matlab/evaluate.js";
import type { Surroundings } from "../../matlab/surroundings.js";
import { Beyond, asMatrix, fieldOf, scalar, stringList, type Value } from "../../matlab/values.js";
import type { ProgramBuilder } from "../mod/program-builder.js";
import { setCovarianceMatrix } from "../mod/shocks.js";
import { programFunctions } from "./program-functions.js";
import { resultStructure, resultVariable } from "./results.js";
import { modelStructure, optionStructure, writeModelField } from "./structures.js";

/** An assignment in MATLAB code to one of Dynare's structures, or to a parameter's name. True if that is all there is to it. */
function intercept(program: ProgramBuilder, name: string, value: Value): boolean {
  const { machine, context } = program;
  if (["M_", "oo_", "options_"].includes(name)) {
    const isOwn = value.kind === "struct" && value.live !== undefined && value.fields.size === 0;
    if (!isOwn || (name !== "M_" && value.live!.get("steady_state") instanceof Beyond))
      throw new Beyond(`code that replaces ${name}`);
    if (name === "M_") writeModelField(program, "params", fieldOf(value, "params")!);
    return true;
  }
  if (["ys0_", "ex0_", "Sigma_e"].includes(name)) throw new Beyond(`code that writes to ${name}`);
  if (name === "Sigma_e_") {
    const { rows, columns, elements } = asMatrix(value);
    const byRow = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: columns }, (_, j) => machine.math.expr(elements[j * rows + i])),
    );
    setCovarianceMatrix(program, byRow, true, machine.at);
    return true;
  }
  if (context.names.kindOf(name) !== "parameter" || value.kind !== "matrix" || value.elements.length !== 1)
    return false;
  if (program.isUnassignedParameter(name)) {
    // Dynare would leave the parameter without a value, so this can only be meant to give it one.
    program.setParameter(context.graph.symbol("parameter", name), machine.math.expr(value.elements[0]));
    return true;
  }
  program.shadowed.set(name, machine.at);
  return false;
}

export function programSurroundings(program: ProgramBuilder, foreign: (item: Item) => void): Surroundings {
  const { graph, names } = program.context;
  const structures = new Map([
    ["M_", modelStructure(program)],
    ["oo_", resultStructure(program)],
    ["options_", optionStructure(program)],
  ]);
  return {
    preset(name, isGlobal) {
      if (structures.has(name) || isGlobal) return structures.get(name);
      if (names.kindOf(name) === "parameter") return scalar(graph.symbol("parameter", name));
      if (name === "Sigma_e_") return new Beyond("code that reads Sigma_e_, or sets a part of it");
      if (name === "var_list_") return stringList(program.lastList);
      let value: Value | undefined;
      return caught(() => (value = resultVariable(program, name))) ?? value;
    },
    isShared: (name) => structures.has(name) || ["ys0_", "ex0_", "Sigma_e", "Sigma_e_"].includes(name),
    intercept: (name, value, isGlobal) => (!isGlobal || structures.has(name)) && intercept(program, name, value),
    functions: programFunctions(program),
    foreign,
    hazard: (hazard) => program.hazard(hazard),
    fail: (message, at) =>
      program.stop(`The file stops itself${message ? `: ${message}` : "."}`, at, undefined, "invalid-value"),
    isChangeable: () => true,
  };
}
