// The entry saddlepath/estimation.
export { smooth, type ConditionOptions, type HorizonOptions, type Smoothed } from "./estimation/smooth.js";
export type { DataOptions } from "./estimation/file-setup.js";
export type { Decomposition } from "./estimation/reading.js";
export type { Forecast } from "./estimation/forecast.js";
export type { ConditionalForecast } from "./estimation/conditional-forecast.js";

// What generated code imports.
export { DATA_RUNNERS as dataCommands } from "./commands/data/runners.js";
export { storedInputs } from "./estimation/stored-inputs.js";
