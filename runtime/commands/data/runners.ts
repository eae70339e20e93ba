import type { Runners } from "../runners.js";
import { runInitialConditions, runPlotDecomposition, runShockDecomposition } from "./decomposition.js";
import { runEstimation } from "./estimation.js";
import { runConditionalForecast, runForecast, runPlotConditional } from "./forecast.js";
import { runCalibSmoother, runSmootherToHistory } from "./smoother.js";

/** The commands that read data or forecast. A run that has none does not load them. */
export const DATA_RUNNERS = {
  estimation: runEstimation,
  calib_smoother: runCalibSmoother,
  smoother2histval: runSmootherToHistory,
  shock_decomposition: runShockDecomposition,
  plot_shock_decomposition: runPlotDecomposition,
  initial_condition_decomposition: runInitialConditions,
  forecast: runForecast,
  conditional_forecast: runConditionalForecast,
  plot_conditional_forecast: runPlotConditional,
} satisfies Runners;
