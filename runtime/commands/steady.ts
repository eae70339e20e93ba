import type { SteadyOptions } from "../core/calibration.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Values } from "../core/results.js";
import { unknownsOf } from "../core/variables.js";
import type { Run } from "./run.js";

export interface SteadyStep {
  readonly command: "steady";
  readonly steadyState: Values;
  readonly multipliers?: Values;
}

export function runSteady({ state, give }: Run, options: SteadyOptions): void {
  state.moveToSteadyState(options);
  give({
    command: "steady",
    steadyState: byName(state.model.variables, (index) => state.y[index]),
    ...multipliersIn(state.model, state.y),
  });
}

export function multipliersIn(model: Model, y: Float64Array): { multipliers?: Values } {
  const { length: declared } = model.variables;
  const names = unknownsOf(model).slice(declared);
  return names.length > 0 ? { multipliers: byName(names, (k) => y[declared + k]) } : {};
}
