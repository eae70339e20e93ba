import { fileURLToPath } from "node:url";
import type { Diagnostic } from "../../runtime/errors.js";
import type { Model } from "../../runtime/model.js";
import { evaluateModules } from "../emit/evaluate.js";
import { translate, type TranslateOptions } from "../translate.js";
import { readModelFile } from "./read.js";

export interface LoadOptions extends Omit<TranslateOptions, "file"> {
  /** Hears the warnings and notes about the file. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** Reads and compiles a model file, in memory. */
export async function loadModel(path: string | URL, { onDiagnostic, ...options }: LoadOptions = {}): Promise<Model> {
  const { file, text } = readModelFile(typeof path === "string" ? path : fileURLToPath(path));
  const { modules, diagnostics } = translate(text, { ...options, file });
  for (const diagnostic of diagnostics) onDiagnostic?.(diagnostic);
  return evaluateModules(modules).model;
}
