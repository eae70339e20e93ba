import type { SteadyOptions } from "../core/calibration.js";
import { byName } from "../core/names.js";
import type { Values } from "../core/results.js";
import type { Run } from "./run.js";

export interface SteadyStep {
  readonly command: "steady";
  readonly steadyState: Values;
}

export function runSteady({ state, give }: Run, options: SteadyOptions): void {
  state.moveToSteadyState(options);
  give({ command: "steady", steadyState: byName(state.model.variables, (index) => state.y[index]) });
}
