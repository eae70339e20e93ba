import { staticResiduals } from "../steady/residuals.js";
import type { Run } from "./run.js";

export interface ResidOutput {
  readonly command: "resid";
  /** Of each long-run equation. */
  readonly residuals: Float64Array;
}

export function runResid({ state, give }: Run): void {
  state.requireParameters();
  give({ command: "resid", residuals: staticResiduals(state.model, state.applyClosedForm(), state.x, state.p) });
}
