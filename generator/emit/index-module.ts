import { CONTRACT_VERSION } from "../../runtime/core/model.js";
import type { AnalyzedModel } from "../analyze/model.js";
import type { Instruction } from "../matlab/code.js";
import { ModuleSource } from "./module-source.js";
import { programBody, type ProgramParts } from "./program.js";
import { Code, literal } from "./text.js";

export function indexModule(
  model: AnalyzedModel,
  { calibration, preparation, observation, isSolvedBeforeData, objective, names }: ProgramParts,
  higher: readonly ModuleSource[],
): ModuleSource {
  const module = new ModuleSource("index");
  const addProgram = (name: string, doc: string, instructions: readonly Instruction[]): Code => {
    if (instructions.length === 0 && name !== "calibrate") return new Code("() => {}");
    const parameters = [{ name: instructions.length > 0 ? "state" : "_state", type: "State" }];
    module.functions.push({ name, doc, parameters, body: programBody(module, instructions, names) });
    return new Code(name);
  };
  for (const { name } of higher) module.siblings.push(name);
  if (higher.length > 0) module.imports.add("createHigherSolver");
  if (model.stages.some(({ isLarge }) => isLarge)) module.imports.add("horizonDoubling");
  const derivatives = higher.map(({ name }) => new Code(name));
  const sibling = (name: string): Code => (module.siblings.push(name), new Code(name));
  const value = {
    contract: CONTRACT_VERSION,
    name: model.name,
    file: model.file,
    variables: model.variables,
    auxiliaries: model.auxiliaries.map(({ name, kind, definition }) => ({ name, kind, definition })),
    shocks: model.shocks,
    parameters: model.parameters,
    labels: new Code(`new Map(${literal([...model.labels])})`),
    equations: model.equations.map(({ description }) => description),
    linear: model.linear,
    timing: model.timing,
    stages: model.stages.map(({ isLarge, ...stage }) => ({
      ...stage,
      doubling: isLarge ? new Code("horizonDoubling") : undefined,
    })),
    stateSplit: model.stateSplit,
    requiredParameters: model.requiredParameters,
    static: new Code("staticModel"),
    dynamic: new Code("dynamicModel"),
    higher: higher.length > 0 ? { derivatives, createSolver: new Code("createHigherSolver") } : undefined,
    planner: model.planner && sibling("planner"),
    regimes: model.constraints && sibling("regimes"),
    calibrate: addProgram("calibrate", "The file's statements before its first command.", calibration),
    prepare: addProgram(
      "prepare",
      "What else sets the values in force when the file first solves the model.",
      preparation,
    ),
    objective: objective && {
      isOutOfReach: objective.isOutOfReach,
      beforeSolution: addProgram(
        "prepareObjective",
        "What changes from there to the solution whose welfare or loss the file asks for.",
        objective.beforeSolution,
      ),
      afterSolution: addProgram(
        "startObjective",
        "What changes between that solution and its evaluation.",
        objective.afterSolution,
      ),
    },
    estimation:
      observation.length > 0
        ? new Code(
            `{ ...estimation, prepare: ${addProgram("prepareForData", "The same up to the first command that reads data.", observation).text}${isSolvedBeforeData ? ", followsSolution: true" : ""} }`,
          )
        : undefined,
  };
  if (observation.length > 0) module.siblings.push("estimation");
  module.constants.set("model", literal(value));
  return module;
}
