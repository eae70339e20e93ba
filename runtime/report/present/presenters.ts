import type { Output } from "../../commands/results.js";
import type { Circumstances } from "../../commands/session.js";
import type { Model } from "../../core/model.js";
import type { Presentation } from "../presentation.js";
import { presentCheck } from "./check.js";
import { presentEstimation } from "./estimation.js";
import {
  presentCalibSmoother,
  presentConditional,
  presentConditionalPlot,
  presentDecomposition,
  presentDecompositionPlot,
  presentForecast,
  presentInitialConditions,
} from "./history.js";
import { presentExtendedPath, presentOccbin, presentOccbinPlot, presentSimpleRule, presentWelfare } from "./policy.js";
import { presentProjection } from "./projection.js";
import { presentPlot } from "./series.js";
import { presentSimul } from "./simul.js";
import { presentParameters, presentResiduals, presentSteady } from "./steady.js";
import { presentStochSimul } from "./stoch-simul.js";

type Presenter<Of extends Output> = (output: Of, model: Model, circumstances: Circumstances) => Presentation;

const PRESENTERS: { readonly [Name in Output["command"]]: Presenter<Extract<Output, { command: Name }>> } = {
  steady: presentSteady,
  resid: presentResiduals,
  check: presentCheck,
  stoch_simul: presentStochSimul,
  projection: presentProjection,
  simul: presentSimul,
  parameters: presentParameters,
  rplot: presentPlot,
  estimation: presentEstimation,
  calib_smoother: presentCalibSmoother,
  shock_decomposition: presentDecomposition,
  plot_shock_decomposition: presentDecompositionPlot,
  initial_condition_decomposition: presentInitialConditions,
  forecast: presentForecast,
  conditional_forecast: presentConditional,
  plot_conditional_forecast: presentConditionalPlot,
  planner_objective: presentWelfare,
  osr: presentSimpleRule,
  occbin: presentOccbin,
  occbin_graph: presentOccbinPlot,
  extended_path: presentExtendedPath,
};

export const present: Presenter<Output> = (output, ...rest) =>
  (PRESENTERS[output.command] as Presenter<Output>)(output, ...rest);
