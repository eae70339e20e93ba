// The compiler, as far as it runs in a page. All of it goes through the pipeline in translate.ts.

import { SaddlepathError } from "../runtime/core/errors.js";

export { SaddlepathError, type Diagnostic } from "../runtime/core/errors.js";
export type { Results } from "../runtime/commands/results.js";
export { inspect, type InspectOptions } from "./inspect-text.js";
export type { Inspection } from "./inspect/inspect.js";
export { runText, type RunOptions } from "./run-text.js";
export { modelFromText, restoreModel, type ModelOptions, type SavedModel, type TextModel } from "./text-model.js";

const needsNode = (name: string, instead: string) => (): Promise<never> =>
  Promise.reject(new SaddlepathError("unsupported", `${name} needs Node, and this is a browser.`, { hint: instead }));

// Under Node, node/index.ts has these two.
export const compile = needsNode(
  "compile",
  "modelFromText gives a model here. Write its modules with saddlepath build.",
);
export const loadModel = needsNode("loadModel", "Fetch the file, and give its text to modelFromText.");
