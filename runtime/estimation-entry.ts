// The entry saddlepath/estimation.
export { smooth, type ConditionOptions, type HorizonOptions, type Smoothed } from "./estimation/smooth.js";
export { createPosterior, findMode, type ModeOptions, type Posterior } from "./estimation/posterior.js";
export { sample, type SampleOptions, type Sampled } from "./estimation/sample-posterior.js";
export type { Mode } from "./estimation/mode.js";
export type { PosteriorSummary } from "./estimation/summary.js";
export type { DataOptions } from "./estimation/file-setup.js";
export type { Decomposition } from "./estimation/reading.js";
export type { Forecast } from "./estimation/forecast.js";
export type { ConditionalForecast } from "./estimation/conditional-forecast.js";

// What generated code imports.
export { DATA_RUNNERS as dataCommands } from "./commands/data/runners.js";
export { storedInputs } from "./estimation/stored-inputs.js";
