// The commands that take the last simulation.

import { SaddlepathError } from "../core/errors.js";
import type { Listed, Run, Series } from "./run.js";

export interface PlotOutput extends Series {
  readonly command: "rplot";
}

function storedSeries({ simulation, state }: Run, { names }: Listed): Series {
  if (!simulation)
    throw new SaddlepathError("invalid-value", "Nothing has been simulated yet.", {
      hint: "Run simul, or stoch_simul with periods, first.",
    });
  return {
    paths: (names.length > 0 ? names : state.model.variables).map((name) => [name, simulation.paths[name]]),
    firstPeriod: simulation.firstPeriod,
  };
}

export function runRplot(run: Run, listed: Listed): void {
  run.give({ command: "rplot", ...storedSeries(run, listed) });
}

/** `dynatype` and `dynasave`. */
export function runSave(run: Run, request: Listed & { readonly format: "text" | "mat"; readonly file: string }): void {
  const series = storedSeries(run, request);
  if (run.host.save) run.host.save(request.format, request.file, series);
  else run.state.warn("no-file", `${request.file} is not written: there are no files here.`);
}
