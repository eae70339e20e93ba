import { fileURLToPath } from "node:url";
import type { Diagnostic } from "../../runtime/errors.js";
import type { Model } from "../../runtime/model.js";
import { instantiate, translate, type TranslateOptions } from "../translate.js";
import { openModelFile } from "./read.js";

export interface LoadOptions extends Omit<TranslateOptions, "file" | "readFile"> {
  /** Hears the warnings and notes about the file. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** Reads and compiles a model file, in memory. */
export async function loadModel(path: string | URL, { onDiagnostic, ...options }: LoadOptions = {}): Promise<Model> {
  const { text, ...files } = openModelFile(typeof path === "string" ? path : fileURLToPath(path));
  const translation = translate(text, { ...options, ...files });
  for (const diagnostic of translation.diagnostics) onDiagnostic?.(diagnostic);
  return instantiate(translation).model;
}
