import { SaddlepathError } from "../core/errors.js";
import type { Foresight } from "../core/results.js";
import type { BoundOptions } from "../foresight/options.js";
import { solveForesight } from "../foresight/solve.js";
import type { StateOptions } from "../state/options.js";
import type { Run } from "./run.js";

export interface SimulStep extends Foresight {
  readonly command: "simul";
}

export interface SimulOptions extends StateOptions, BoundOptions {
  readonly print: boolean;
}

export function runSimul(run: Run): void {
  const { state } = run;
  if (!state.scenario)
    throw new SaddlepathError("invalid-value", "perfect_foresight_setup must come before the solver.");
  const found = solveForesight(state, state.scenario, state);
  run.simulation = { paths: { ...found.paths, ...found.shockPaths }, firstPeriod: found.firstPeriod };
  run.give({ command: "simul", ...found });
}
