// The commands that show or save the values in force.

import { SaddlepathError } from "../core/errors.js";
import type { Run } from "./run.js";

export interface ParametersOutput {
  readonly command: "parameters";
}

export function runParameters({ give }: Run): void {
  give({ command: "parameters" });
}

/** `save_params_and_steady_state`: a line with a name and a value for each parameter, variable and shock. */
export function runSaveValues(
  { state: { model, p, y, x, warn }, host }: Run,
  { file }: { readonly file: string },
): void {
  const lines = (
    [
      [model.parameters, p],
      [model.variables, y],
      [model.shocks, x],
    ] as const
  ).flatMap(([names, values]) => names.map((name, k) => `${name} ${values[k]}\n`));
  try {
    if (host.saveValues) host.saveValues(file, lines.join("").replaceAll("Infinity\n", "Inf\n"));
    else warn("no-file", `${file} is written only by saddlepath run.`);
  } catch (error) {
    // Dynare may have left the file there, and the run's results stand without it.
    if (!(error instanceof SaddlepathError) || error.code !== "file") throw error;
    warn("no-file", error.message, { hint: error.diagnostics[0].hint });
  }
}
