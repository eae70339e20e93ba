// What a run computes: the results file, before JSON turns typed arrays into lists and NaN into null.

import type { Diagnostic } from "../core/errors.js";
import type { CheckStep } from "./check.js";
import type { ProjectionStep } from "./projection.js";
import type { ResidOutput } from "./resid.js";
import type { SimulStep } from "./simul.js";
import type { SteadyStep } from "./steady.js";
import type { StochSimulStep } from "./stoch-simul.js";
import type { PlotOutput } from "./stored-series.js";
import type { ParametersOutput } from "./values.js";

export const RESULTS_FORMAT_VERSION = 1;

export type Step = SteadyStep | CheckStep | StochSimulStep | ProjectionStep | SimulStep;

/** What a command gives. Residuals, plots and lists are only shown; the results file has the steps. */
export type Output = Step | ResidOutput | PlotOutput | ParametersOutput;

export const isStep = (output: Output): output is Step => !["resid", "rplot", "parameters"].includes(output.command);

export interface Results {
  readonly formatVersion: number;
  readonly model: { readonly name: string; readonly variables: readonly string[]; readonly shocks: readonly string[] };
  readonly steps: readonly Step[];
  readonly diagnostics: readonly Diagnostic[];
}
