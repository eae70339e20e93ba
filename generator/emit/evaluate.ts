import type { Program } from "../../runtime/commands/commands.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import * as runtimeFunctions from "../../runtime/core/functions.js";
import type { Model } from "../../runtime/core/model.js";
import { createHigherSolver } from "../../runtime/perturbation/higher/create.js";
import { horizonDoubling } from "../../runtime/perturbation/horizon-doubling.js";
import { kinkWarner } from "../../runtime/perturbation/kinks.js";
import { underCommitment } from "../../runtime/policy/commitment.js";
import { discretion } from "../../runtime/policy/discretion.js";
import * as routines from "../../runtime/routines/index.js";
import * as stateRoutines from "../../runtime/state/routines.js";
import { steadyBounds } from "../../runtime/steady/bounded.js";
import type { ModuleSource } from "./module-source.js";
import { rememberBodies, type PortableModel } from "./portable.js";
import { functionBody } from "./single-module.js";

function functionOf(parameters: readonly string[], body: string): (...args: unknown[]) => object {
  try {
    return new Function(...parameters, body) as () => object;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    throw new SaddlepathError(
      "unsupported",
      "This page's content security policy does not let a model be compiled in it.",
      {
        hint: "Allow 'unsafe-eval', or compile the model beforehand with saddlepath build or the bundler plugin.",
      },
    );
  }
}

/** The modules as live objects, made from the same function bodies that `build` writes. */
export function evaluateModules(modules: readonly ModuleSource[]): { model: Model; main: Program } {
  return evaluateBodies(modules.map(functionBody));
}

export function evaluateBodies(bodies: PortableModel): { model: Model; main: Program } {
  const scope: Record<string, unknown> = {
    ...runtimeFunctions,
    ...routines,
    ...stateRoutines,
    SaddlepathError,
    createHigherSolver,
    horizonDoubling,
    kinkWarner,
    steadyBounds,
    underCommitment,
    discretion,
  };
  for (const body of bodies) {
    const define = functionOf(Object.keys(scope), `"use strict";\n${body}`);
    Object.assign(scope, define(...Object.values(scope)));
  }
  rememberBodies(scope.model as Model, bodies);
  return { model: scope.model as Model, main: scope.main as Program };
}
