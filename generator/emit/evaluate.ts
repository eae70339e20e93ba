import type { Program } from "../../runtime/commands/commands.js";
import * as runtimeFunctions from "../../runtime/core/functions.js";
import type { Model } from "../../runtime/core/model.js";
import { createHigherSolver } from "../../runtime/perturbation/higher/create.js";
import { kinkWarner } from "../../runtime/perturbation/kinks.js";
import { steadyBounds } from "../../runtime/steady/bounded.js";
import type { ModuleSource } from "./module-source.js";
import { functionBody } from "./single-module.js";

/** The modules as live objects, made from the same function bodies that `build` writes. */
export function evaluateModules(modules: readonly ModuleSource[]): { model: Model; main: Program } {
  const scope: Record<string, unknown> = { ...runtimeFunctions, createHigherSolver, kinkWarner, steadyBounds };
  for (const module of modules) {
    const define = new Function(...Object.keys(scope), `"use strict";\n${functionBody(module)}`);
    Object.assign(scope, define(...Object.values(scope)));
  }
  return { model: scope.model as Model, main: scope.main as Program };
}
