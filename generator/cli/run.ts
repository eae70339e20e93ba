import fs from "node:fs";
import { basename, extname, join } from "node:path";
import { EXIT_CODES, type Diagnostic, type Root } from "../../runtime/errors.js";
import type { Options } from "../../runtime/program/options.js";
import { Session, type Series } from "../../runtime/program/session.js";
import { csvTables } from "../../runtime/report/csv.js";
import { styleFor, tablePrinter } from "../../runtime/report/main.js";
import { OutputFolder } from "../../runtime/report/output-folder.js";
import { seriesSaver } from "../../runtime/report/save.js";
import { RESULTS_FORMAT_VERSION, type Results, type Step, type Values } from "../../runtime/results.js";
import { latexFile } from "../inspect/latex-files.js";
import { instantiate, translate, type Translation } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { readOverrides } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { openModelFile } from "./read.js";
import { writeMarked, writeReport } from "./report.js";
import { checkResultsPath, writeResults } from "./results-file.js";
import { asFailure, print, printDiagnostic, tell } from "./terminal.js";

/** `saddlepath run`. Returns the exit code. The results file is written after a failure too. */
export async function run(call: Invocation): Promise<number> {
  if (call.has("open") && call.has("no-report")) throw usageError("--open needs the page that --no-report leaves out.");
  const jsonPath = call.text("json");
  if (jsonPath !== undefined) checkResultsPath(jsonPath);
  const steps: [Step, Options, Values][] = [];
  const plots: Series[] = [];
  const diagnostics: Diagnostic[] = [];
  let names: Results["model"] = { name: basename(call.file, extname(call.file)), variables: [], shocks: [] };
  let translation: Translation | undefined;
  let failedRoots: readonly Root[] | undefined;
  let exitCode = 0;
  const progress = new ProgressLine();

  function report(found: Diagnostic): void {
    const diagnostic = translation && found.line !== undefined ? translation.source.complete(found) : found;
    diagnostics.push(diagnostic);
    progress.clear();
    printDiagnostic(diagnostic);
  }

  try {
    const overrides = readOverrides(call, report);
    const { text, ...files } = openModelFile(call.file);
    translation = translate(text, { ...call.translateOptions, ...files });
    translation.diagnostics.forEach(report);
    const { analyzed } = translation;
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
    const session: Session = new Session(
      model,
      {
        step(step, shown) {
          progress.clear();
          steps.push([step, shown.options, { ...session.parameters }]);
          tables?.step(step, shown);
          if (call.has("csv")) writeCsv(step);
        },
        residuals: (residuals) => tables?.residuals(residuals),
        plot(series) {
          plots.push(series);
          tables?.plot(series);
        },
        latex(kind, parameters) {
          const [name, document] = latexFile(analyzed, kind, parameters);
          writeMarked(join(call.outputFolder, "latex", name), document);
        },
        save: seriesSaver(folder, tell),
        diagnostic: report,
        progress: progress.show,
      },
      overrides,
    );
    main(session);
    if (overrides.projection && !steps.some(([{ command }]) => command === "projection")) session.stochSimul([]);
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
    failedRoots = failure.evidence.roots;
  }
  const isWrongCall = exitCode === EXIT_CODES["invalid-argument"] && steps.length === 0;
  if (!call.has("no-report") && !isWrongCall)
    await writeReport(
      call,
      { name: names.name, model: translation?.analyzed, steps, plots, diagnostics, failedRoots },
      report,
    );
  if (jsonPath !== undefined)
    writeResults(jsonPath, {
      formatVersion: RESULTS_FORMAT_VERSION,
      model: names,
      steps: steps.map(([step]) => step),
      diagnostics,
    });
  return exitCode;
}
