import * as runtimeFunctions from "../../runtime/functions.js";
import type { Model } from "../../runtime/model.js";
import { createHigherSolver } from "../../runtime/perturbation/higher/solver.js";
import type { Program } from "../../runtime/program/calibration.js";
import type { ModuleSource } from "./module-source.js";

/** The modules as live objects, made from the same function bodies that `build` writes. */
export function evaluateModules(modules: readonly ModuleSource[]): { model: Model; main: Program } {
  const scope: Record<string, unknown> = { ...runtimeFunctions, createHigherSolver };
  for (const { name, functions, constants, carried } of modules) {
    const code = [
      '"use strict";',
      `const carried = new Float64Array(${carried});`,
      ...functions.map((f) => `function ${f.name}(${f.parameters.map((p) => p.name).join(", ")}) {\n${f.body}\n}`),
      ...[...constants].map(([constant, value]) => `const ${constant} = ${value};`),
      `return { ${name === "main" ? "main" : [...constants.keys()].join(", ")} };`,
    ];
    Object.assign(scope, new Function(...Object.keys(scope), code.join("\n"))(...Object.values(scope)));
  }
  return { model: scope.model as Model, main: scope.main as Program };
}
