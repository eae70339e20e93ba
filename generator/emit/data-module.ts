import { SaddlepathError, warning, type Diagnostic } from "../../runtime/core/errors.js";
import type { Inputs } from "../../runtime/core/observation.js";
import type { StoredInputs } from "../../runtime/estimation/stored-inputs.js";
import type { AnalyzedData } from "../analyze/model.js";
import { ModuleSource } from "./module-source.js";
import { literal } from "./text.js";

/** A file that cannot be read is no reason to refuse the build: only a run needs it. */
function stored<Content>(
  file: string,
  read: () => Content,
  report: (diagnostic: Diagnostic) => void,
): Content | { failure: string } {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    report(warning("no-data", `${error.message}\nThe generated modules do not hold ${file}.`));
    return { failure: error.message };
  }
}

export function dataModule(
  { dataSources, modeFiles }: AnalyzedData,
  inputs: Inputs,
  report: (diagnostic: Diagnostic) => void,
): ModuleSource {
  const module = new ModuleSource("data");
  const sources = new Map(dataSources.map((source) => [JSON.stringify(source), source]));
  const files: StoredInputs = {
    data: [...sources.values()].map(({ names, ...source }) => ({
      ...source,
      ...stored(source.file, () => inputs.data({ ...source, names }), report),
    })),
    modes: [...new Set(modeFiles)].map((file) => ({ file, ...stored(file, () => inputs.mode(file), report) })),
  };
  module.constants.set("files", literal(files));
  return module;
}
