import { optionalFunction, requireObject } from "../runtime/core/arguments.js";
import { fromBase64, toBase64 } from "../runtime/core/base64.js";
import type { Diagnostic } from "../runtime/core/errors.js";
import type { Model } from "../runtime/core/model.js";
import { openSaved } from "../runtime/core/saved.js";
import { dataModule } from "./emit/data-module.js";
import type { ReadFile } from "./parse/macro/includes.js";
import { instantiate, translate, type TranslateOptions } from "./translate.js";

/** The options of `modelFromText`. */
export interface ModelOptions extends TranslateOptions {
  /** Hears the warnings and notes about the file. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

const SAVED_MODEL = { format: "saddlepath-model", version: 1, title: "a saved model" } as const;

/** A model as plain data: its text, the companion files that it read, and the options that it was compiled with. */
export interface SavedModel {
  readonly format: typeof SAVED_MODEL.format;
  readonly formatVersion: number;
  readonly name: string;
  readonly variables: readonly string[];
  readonly shocks: readonly string[];
  readonly parameters: readonly string[];
  readonly text: string;
  readonly companions: readonly (readonly [path: string, content: string, encoding?: "base64"])[];
  readonly options: Omit<TranslateOptions, "readFile" | "xlsx">;
}

/** A model that was compiled in memory. */
export interface TextModel extends Model {
  /** For `JSON.stringify` or `postMessage`. `restoreModel` reads it. */
  toJSON(): SavedModel;
}

/** Compiles a model's text in memory. `readFile` gives the files that it includes. */
export function modelFromText(text: string, settings: ModelOptions = {}): TextModel {
  requireObject(settings, "The options");
  const { onDiagnostic, readFile, file, order, skipMatlab, defines, includePaths, xlsx } = settings;
  optionalFunction(onDiagnostic, "onDiagnostic");
  optionalFunction(readFile, "readFile");
  const companions = new Map<string, string | Uint8Array>();
  const recording: ReadFile = (path) => {
    const content = readFile?.(path);
    if (content !== undefined && content !== null) companions.set(path, content);
    return content;
  };
  const options = { file, order, skipMatlab, defines, includePaths };
  const translation = translate(text, { ...options, xlsx, readFile: readFile ? recording : undefined });
  for (const diagnostic of translation.diagnostics) onDiagnostic?.(diagnostic);
  const { model } = instantiate(translation);
  const { name, variables, shocks, parameters } = model;
  const header = {
    format: SAVED_MODEL.format,
    formatVersion: SAVED_MODEL.version,
    name,
    variables,
    shocks,
    parameters,
  };
  const given = structuredClone(options);
  const toJSON = (): SavedModel => {
    // Data are read only when asked for, and travel with the model.
    if (translation.analyzed.data) dataModule(translation.analyzed.data, translation.inputs, () => {});
    const files = [...companions].map(([path, content]): SavedModel["companions"][number] =>
      typeof content === "string" ? [path, content] : [path, toBase64(content), "base64"],
    );
    return { ...header, text, companions: files, options: given };
  };
  return Object.assign(model, { toJSON });
}

/** Compiles again a model that `toJSON` gave, as JSON text or parsed. */
export function restoreModel(json: unknown): TextModel {
  const [text, options] = openSaved(json, SAVED_MODEL, (saved: SavedModel): [string, ModelOptions] | undefined => {
    const companions = new Map(
      saved.companions.map(([path, content, encoding]) => [path, encoding ? fromBase64(content) : content]),
    );
    return typeof saved.text === "string"
      ? [saved.text, { ...saved.options, readFile: (path) => companions.get(path) }]
      : undefined;
  });
  return modelFromText(text, options);
}
