import { SaddlepathError } from "../core/errors.js";
import type { Foresight } from "../core/results.js";
import type { BoundOptions } from "../foresight/options.js";
import { solveForesight } from "../foresight/solve.js";
import { maxAbs } from "../linalg/matrix.js";
import type { StateOptions } from "../state/options.js";
import type { Scenario } from "../state/scenario.js";
import type { ModelState } from "../state/state.js";
import { DEFAULT_TOLERANCE } from "../steady/accuracy.js";
import { staticResiduals } from "../steady/residuals.js";
import type { Run } from "./run.js";

export interface SimulStep extends Foresight {
  readonly command: "simul";
  /** With expectation errors: the periods in which news came. */
  readonly learntIn?: readonly number[];
}

export interface SimulOptions extends StateOptions, BoundOptions {
  readonly print: boolean;
  /** Solves the equations as linearized at the steady state. */
  readonly isLinearized: boolean;
}

function warnOfUnsteadyEnd({ model, p, steadyOptions, warn }: ModelState, { terminal }: Scenario): void {
  if (!model.linear || !steadyOptions.noCheck) return;
  if (maxAbs(staticResiduals(model, terminal.y, terminal.x, p)) <= DEFAULT_TOLERANCE) return;
  warn(
    "differs-from-dynare",
    "The terminal values are no steady state. Under nocheck, Dynare 5 takes them for one in a linear model, and its path does not solve the equations.",
  );
}

export function runSimul(run: Run): void {
  const { state } = run;
  if (!state.scenario)
    throw new SaddlepathError("invalid-value", "perfect_foresight_setup must come before the solver.");
  const found = solveForesight(state, state.scenario, state);
  warnOfUnsteadyEnd(state, state.scenario);
  run.simulation = {
    paths: { ...found.paths, ...found.shockPaths },
    firstPeriod: found.firstPeriod,
    scenario: state.scenario,
  };
  run.give({ command: "simul", ...found });
}
