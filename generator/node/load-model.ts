import { fileURLToPath } from "node:url";
import { invalidArgument, requireObject } from "../../runtime/core/arguments.js";
import { modelFromText, type ModelOptions, type TextModel } from "../text-model.js";
import { openModelFile } from "./read.js";

/** The options of `loadModel`. */
export type LoadOptions = Omit<ModelOptions, "file" | "readFile">;

/** Reads and compiles a model file, in memory. */
export async function loadModel(path: string | URL, settings: LoadOptions = {}): Promise<TextModel> {
  if (typeof path !== "string" && !(path instanceof URL && path.protocol === "file:"))
    throw invalidArgument("The model's path", "a string or a file: URL", path);
  requireObject(settings, "The options of loadModel");
  const { text, ...files } = openModelFile(typeof path === "string" ? path : fileURLToPath(path));
  return modelFromText(text, { ...settings, ...files });
}
