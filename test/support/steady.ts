import { SaddlepathError } from "../../runtime/core/errors.js";
import { byName } from "../../runtime/core/names.js";
import { ModelState } from "../../runtime/state/state.js";
import { createSteadyStateSolver } from "../../runtime/steady/solver.js";
import { modelFrom } from "./model.js";

/** A model file without parameters or shocks. Its equations start on line 2. */
export function equations(variables: string, body: string, guesses = ""): string {
  return `var ${variables}; model;\n${body}\nend; ${guesses && `initval; ${guesses} end;`}`;
}

function prepare(text: string) {
  const state = new ModelState(modelFrom(text));
  state.loadDefaults();
  const warnings: string[] = [];
  const { model, y, x, p } = state;
  return { model, y, x, p, warnings, solver: createSteadyStateSolver(model, (_, message) => warnings.push(message)) };
}

export function solveSteady(text: string, options = {}) {
  const { solver, ...state } = prepare(text);
  solver.solve(state.y, state.x, state.p, options);
  return { ...state, values: byName(state.model.variables, (index) => state.y[index]) };
}

/** The error of a solve that must fail, with y as the failure left it. */
export function steadyFailure(text: string, options = {}) {
  const { solver, y, x, p } = prepare(text);
  try {
    solver.solve(y, x, p, options);
  } catch (error) {
    if (error instanceof SaddlepathError) return { ...error.diagnostics[0], evidence: error.evidence, y };
    throw error;
  }
  throw new Error(`Expected no steady state, but found ${y} for ${text}`);
}
