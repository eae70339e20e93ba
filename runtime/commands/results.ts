// What a run computes: the results file, before JSON turns typed arrays into lists and NaN into null.

import type { Diagnostic } from "../core/errors.js";
import type { Values } from "../core/results.js";
import type { CheckStep } from "./check.js";
import type { DecompositionPlot, DecompositionStep, InitialConditionsStep } from "./data/decomposition.js";
import type { EstimationStep } from "./data/estimation.js";
import type { ConditionalForecastStep, ConditionalPlot, ForecastStep } from "./data/forecast.js";
import type { CalibSmootherStep } from "./data/smoother.js";
import type { OccbinPlot, OccbinStep } from "./policy/occbin.js";
import type { SimpleRuleStep } from "./policy/simple-rule.js";
import type { ExtendedPathStep } from "./policy/surprises.js";
import type { WelfareStep } from "./policy/welfare.js";
import type { ProjectionStep } from "./projection.js";
import type { ResidOutput } from "./resid.js";
import type { SimulStep } from "./simul.js";
import type { SteadyStep } from "./steady.js";
import type { StochSimulStep } from "./stoch-simul.js";
import type { PlotOutput } from "./stored-series.js";
import type { ParametersOutput } from "./values.js";

export const RESULTS_FORMAT_VERSION = 1;

/** The result of one command of the file; `command` tells which. */
export type Step =
  | SteadyStep
  | CheckStep
  | StochSimulStep
  | ProjectionStep
  | SimulStep
  | EstimationStep
  | CalibSmootherStep
  | DecompositionStep
  | InitialConditionsStep
  | ForecastStep
  | ConditionalForecastStep
  | WelfareStep
  | SimpleRuleStep
  | OccbinStep
  | ExtendedPathStep;

/** What a command gives. Residuals, plots and lists are only shown; the results file has the steps. */
export type Output =
  Step | ResidOutput | PlotOutput | ParametersOutput | DecompositionPlot | ConditionalPlot | OccbinPlot;

const ONLY_SHOWN: Readonly<Record<Exclude<Output, Step>["command"], true>> = {
  resid: true,
  rplot: true,
  occbin_graph: true,
  parameters: true,
  plot_shock_decomposition: true,
  plot_conditional_forecast: true,
};

export const isStep = (output: Output): output is Step => !(output.command in ONLY_SHOWN);

/** What a run gives, and what `--json` writes. */
export interface Results {
  readonly formatVersion: number;
  readonly model: { readonly name: string; readonly variables: readonly string[]; readonly shocks: readonly string[] };
  /** `set` is there if several runs are compared, with the values that tell its run from the others. */
  readonly steps: readonly (Step & { readonly set?: Values })[];
  readonly diagnostics: readonly Diagnostic[];
}
