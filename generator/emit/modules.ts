import type { AnalyzedModel } from "../analyze/model.js";
import { derivativesModules } from "./derivatives-module.js";
import { dynamicModule } from "./dynamic-module.js";
import { estimationModule } from "./estimation-module.js";
import { indexModule } from "./index-module.js";
import { ModuleSource } from "./module-source.js";
import { plannerModule, regimesModule } from "./policy-modules.js";
import { programBody, splitProgram, type ProgramParts } from "./program.js";
import { staticModule } from "./static-module.js";

function mainModule({ data, hasPolicyCommands }: AnalyzedModel, { commands, names }: ProgramParts): ModuleSource {
  const parts = [...(data?.hasCommands ? ["data"] : []), ...(hasPolicyCommands ? ["policy"] : [])];
  const module = new ModuleSource("main", parts.length > 0 ? `main-with-${parts.join("-and-")}` : "main");
  const body = `model.calibrate(state);\n${programBody(module, commands, names)}`;
  module.functions.push({
    name: "main",
    doc: "The file's commands.",
    parameters: [{ name: "state", type: "State" }],
    body,
  });
  return module;
}

/** All the modules of a model, each after those that it imports. */
export function emitModules(model: AnalyzedModel, order: number): ModuleSource[] {
  const program = splitProgram(model.program);
  const higher = derivativesModules(model, model.linear || model.planner?.isDiscretionary ? 1 : order);
  return [
    staticModule(model),
    dynamicModule(model),
    ...higher,
    ...(model.planner ? [plannerModule(model, model.planner)] : []),
    ...(model.constraints ? [regimesModule(model, model.constraints)] : []),
    ...(program.observation.length > 0 ? [estimationModule(model)] : []),
    indexModule(model, program, higher),
    mainModule(model, program),
  ];
}
