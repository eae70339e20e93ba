import { dirname, join } from "node:path";
import type { Projector } from "../../runtime/commands/projection.js";
import type { Listener } from "../../runtime/commands/session.js";
import { EXIT_CODES } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import { asCsv } from "../../runtime/report/as-csv.js";
import { asText } from "../../runtime/report/as-text.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { matFile } from "../../runtime/report/mat-file.js";
import { present } from "../../runtime/report/present/presenters.js";
import type { Presentation } from "../../runtime/report/presentation.js";
import { styleFor } from "../../runtime/report/style.js";
import { latexFile } from "../inspect/latex-files.js";
import { latexTableFile } from "../inspect/latex-table.js";
import { OutputFolder } from "../node/output-folder.js";
import { openModelFile } from "../node/read.js";
import { saversFor } from "../node/save.js";
import { writeMarked } from "../node/write.js";
import type { RunRecord } from "../page/results-page.js";
import { modelNameOf } from "../parse/source.js";
import { runProgram } from "../run-program.js";
import { translate, type Translation } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { readOverrides, requireDataCommands } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { writeReport } from "./report.js";
import { checkResultsPath, writeResults } from "./results-file.js";
import { asFailure, print, printDiagnostic, tell } from "./terminal.js";

type Presented = RunRecord["results"][number];

/** Prints each result, writes the files that the run asks for, and keeps what the page will show. */
function listener(
  call: Invocation,
  model: Model,
  { analyzed }: Translation,
  progress: ProgressLine,
  kept: Presented[],
): Omit<Listener, "diagnostic"> {
  const folder = new OutputFolder(call.outputFolder);
  const style = styleFor(process.stdout, process.env);
  let [solutions, papers] = [0, 0];

  function writeCsv(presentation: Presentation): void {
    const files = asCsv(presentation);
    if (files.length > 0) solutions++;
    for (const [name, text] of files)
      tell(`Wrote ${folder.write(`${name}${solutions > 1 ? `-${solutions}` : ""}.csv`, text)}`);
  }

  return {
    output(output, circumstances) {
      progress.clear();
      const presentation = present(output, model, circumstances);
      kept.push([presentation, circumstances.parameters]);
      const text = call.text("json") === "-" ? "" : asText(presentation, model, style);
      if (text !== "") print(`${text.trimEnd()}\n`);
      if (call.has("csv")) writeCsv(presentation);
      for (const table of presentation.blocks) {
        if (table.kind !== "table" || !table.forPaper) continue;
        const path = join(call.outputFolder, "latex", `${table.forPaper}${papers++ > 0 ? `-${papers}` : ""}.tex`);
        writeMarked(path, latexTableFile(model, table));
        tell(`Wrote ${path}`);
      }
    },
    latex(kind, parameters) {
      const [name, document] = latexFile(analyzed, kind, parameters);
      const path = join(call.outputFolder, "latex", name);
      writeMarked(path, document);
      tell(`Wrote ${path}`);
    },
    saveValues: (file, text) => tell(`Wrote ${new OutputFolder(dirname(call.file)).write(safeFileName(file), text)}`),
    ...saversFor(folder, tell),
    progress: progress.show,
  };
}

/** The file is compiled first, since that shows which commands must be loaded. */
function translationOrFailure(call: Invocation): Translation | { failure: unknown } {
  try {
    const { text, ...files } = openModelFile(call.file);
    return translate(text, { ...call.translateOptions, ...files });
  } catch (failure) {
    return { failure };
  }
}

/** `saddlepath run`. Returns the exit code. The results file is written after a failure too. */
export async function run(call: Invocation): Promise<number> {
  if (call.has("open") && call.has("no-report")) throw usageError("--open needs the page that --no-report leaves out.");
  const jsonPath = call.text("json");
  if (jsonPath !== undefined) checkResultsPath(jsonPath);
  const progress = new ProgressLine();
  const presented: Presented[] = [];
  let compiled: Model | undefined;
  const opened = translationOrFailure(call);
  const translation = "failure" in opened ? undefined : opened;
  const withData = translation?.analyzed.data?.hasCommands ? await import("./estimation-host.js") : undefined;
  const withPolicy = translation?.analyzed.hasPolicyCommands
    ? await import("../../runtime/commands/policy/runners.js")
    : undefined;
  const projecting = call.has("method") ? await import("../../runtime/commands/projection.js") : undefined;
  const say = (message: string): void => {
    progress.clear();
    tell(message);
  };

  const { results, failure } = runProgram(
    modelNameOf(call.file),
    (report) => {
      const { projection, ...overrides } = readOverrides(call, report);
      if ("failure" in opened) throw opened.failure;
      requireDataCommands(call, opened);
      const projector: Projector | undefined =
        projection && ((state, names, give) => projecting!.projectionStep(state, projection, names, give));
      return [opened, { ...overrides, projection: projector }];
    },
    {
      diagnostic(diagnostic) {
        progress.clear();
        printDiagnostic(diagnostic);
      },
      listen: (model, translated) => ({
        ...listener(call, (compiled = model), translated, progress, presented),
        ...withData?.estimationHost(call, model, say),
      }),
    },
    asFailure,
    { ...withData?.DATA_RUNNERS, ...withPolicy?.POLICY_RUNNERS },
  );
  const exitCode = failure ? EXIT_CODES[failure.code] : 0;
  const diagnostics = [...results.diagnostics];
  const isWrongCall = exitCode === EXIT_CODES["invalid-argument"] && results.steps.length === 0;
  if (!call.has("no-report") && !isWrongCall) {
    const record = { name: results.model.name, model: translation?.analyzed, results: presented, diagnostics };
    await writeReport(call, { ...record, failedRoots: failure?.evidence.roots }, (found) => {
      diagnostics.push(found);
      printDiagnostic(found);
    });
  }
  if (jsonPath !== undefined) writeResults(jsonPath, { ...results, diagnostics });
  if (call.has("mat") && compiled && results.steps.length > 0) {
    const { dynareStructures } = await import("../../runtime/report/dynare-structures.js");
    const content = matFile(dynareStructures(compiled, results.steps, presented.at(-1)![1]));
    tell(`Wrote ${new OutputFolder(call.outputFolder).write(`${safeFileName(compiled.name)}_results.mat`, content)}`);
  }
  return exitCode;
}
