import fs from "node:fs";
import { basename, extname } from "node:path";
import { EXIT_CODES, type Diagnostic } from "../../runtime/errors.js";
import { Session } from "../../runtime/program/session.js";
import { csvTables } from "../../runtime/report/csv.js";
import { styleFor, tablePrinter } from "../../runtime/report/main.js";
import { OutputFolder } from "../../runtime/report/output-folder.js";
import { seriesSaver } from "../../runtime/report/save.js";
import { RESULTS_FORMAT_VERSION, type Results, type Step } from "../../runtime/results.js";
import type { Source } from "../parse/source.js";
import { instantiate, translate } from "../translate.js";
import type { Invocation } from "./arguments.js";
import { readOverrides } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { openModelFile } from "./read.js";
import { checkResultsPath, writeResults } from "./results-file.js";
import { asFailure, print, printDiagnostic, tell } from "./terminal.js";

/** `saddlepath run`. Returns the exit code. The results file is written after a failure too. */
export function run(call: Invocation): number {
  const jsonPath = call.text("json");
  if (jsonPath !== undefined) checkResultsPath(jsonPath);
  const steps: Step[] = [];
  const diagnostics: Diagnostic[] = [];
  let names: Results["model"] = { name: basename(call.file, extname(call.file)), variables: [], shocks: [] };
  let source: Source | undefined;
  let exitCode = 0;
  const progress = new ProgressLine();

  function report(found: Diagnostic): void {
    const diagnostic = source && found.line !== undefined ? source.complete(found) : found;
    diagnostics.push(diagnostic);
    progress.clear();
    printDiagnostic(diagnostic);
  }

  try {
    const overrides = readOverrides(call, report);
    const { text, ...files } = openModelFile(call.file);
    const translation = translate(text, { ...call.translateOptions, ...files });
    translation.diagnostics.forEach(report);
    source = translation.source;
    const { model, main } = instantiate(translation);
    names = { name: model.name, variables: model.variables, shocks: model.shocks };
    const tables = jsonPath === "-" ? undefined : tablePrinter(model, styleFor(process.stdout, process.env), print);
    const folder = new OutputFolder(fs, call.outputFolder);
    let solutions = 0;
    const writeCsv = (step: Step): void => {
      const files = csvTables(step, model);
      if (files.length > 0) solutions++;
      for (const [name, text] of files)
        tell(`Wrote ${folder.write(`${name}${solutions > 1 ? `-${solutions}` : ""}.csv`, text)}`);
    };
    const session = new Session(
      model,
      {
        step(step, shown) {
          progress.clear();
          steps.push(step);
          tables?.step(step, shown);
          if (call.has("csv")) writeCsv(step);
        },
        residuals: (residuals) => tables?.residuals(residuals),
        plot: (series) => tables?.plot(series),
        save: seriesSaver(folder, tell),
        diagnostic: report,
        progress: progress.show,
      },
      overrides,
    );
    main(session);
    if (overrides.projection && !steps.some(({ command }) => command === "projection")) session.stochSimul([]);
    if (steps.length === 0)
      report({
        severity: "note",
        code: "no-command",
        message: "The file has no command that computes anything.",
        hint: "Add steady; or stoch_simul; at its end.",
      });
  } catch (error) {
    const failure = asFailure(error);
    failure.diagnostics.forEach(report);
    exitCode = EXIT_CODES[failure.code];
  }
  if (jsonPath !== undefined)
    writeResults(jsonPath, { formatVersion: RESULTS_FORMAT_VERSION, model: names, steps, diagnostics });
  return exitCode;
}
