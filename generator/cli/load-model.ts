import { fileURLToPath } from "node:url";
import { invalidArgument, optionalFunction, requireObject } from "../../runtime/analysis/arguments.js";
import type { Diagnostic } from "../../runtime/errors.js";
import type { Model } from "../../runtime/model.js";
import { instantiate, translate, type TranslateOptions } from "../translate.js";
import { openModelFile } from "./read.js";

export interface LoadOptions extends Omit<TranslateOptions, "file" | "readFile"> {
  /** Hears the warnings and notes about the file. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** Reads and compiles a model file, in memory. */
export async function loadModel(path: string | URL, settings: LoadOptions = {}): Promise<Model> {
  if (typeof path !== "string" && !(path instanceof URL && path.protocol === "file:"))
    throw invalidArgument("The model's path", "a string or a file: URL", path);
  requireObject(settings, "The options of loadModel");
  const { onDiagnostic, ...options } = settings;
  optionalFunction(onDiagnostic, "onDiagnostic");
  const { text, ...files } = openModelFile(typeof path === "string" ? path : fileURLToPath(path));
  const translation = translate(text, { ...options, ...files });
  for (const diagnostic of translation.diagnostics) onDiagnostic?.(diagnostic);
  return instantiate(translation).model;
}
