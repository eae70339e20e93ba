import type { Host } from "../../runtime/commands/run.js";
import type { Projector } from "../../runtime/commands/projection.js";
import type { Results } from "../../runtime/commands/results.js";
import { EXIT_CODES } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { matFile } from "../../runtime/report/mat-file.js";
import { OutputFolder } from "../node/output-folder.js";
import { type PathsRead, openModelFile } from "../node/read.js";
import type { WatchedFiles } from "../node/watch-files.js";
import type { Presented } from "../page/page-data.js";
import { modelNameOf } from "../parse/source.js";
import { runProgram } from "../run-program.js";
import { type Translation, instantiate, translate } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { readOverrides, requireDataCommands } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { writeReport } from "./report.js";
import { checkResultsPath, writeResults } from "./results-file.js";
import { type RunOutput, listener } from "./run-listener.js";
import { asFailure, printDiagnostic, tell } from "./terminal.js";
import { type Variant, variantsOf } from "./variants.js";

/** The file is compiled first, since that shows which commands must be loaded. */
function translationOrFailure(call: Invocation, paths?: PathsRead): Translation | { failure: unknown } {
  try {
    const { text, ...files } = openModelFile(call.file, paths);
    return translate(text, { ...call.translateOptions, ...files });
  } catch (failure) {
    return { failure };
  }
}

/** NAME_results.mat, in the folder of each pass that has results. */
async function writeMat(
  model: Model,
  { steps }: Results,
  presented: readonly Presented[],
  variants: readonly Variant[],
): Promise<void> {
  const { dynareStructures } = await import("../../runtime/report/dynare-structures.js");
  for (const { set, folder } of variants) {
    const own = steps.filter((step) => step.set === set);
    if (own.length === 0) continue;
    const { parameters } = presented.findLast((shown) => shown.set === set)!.circumstances;
    const content = matFile(dynareStructures(model, own, parameters));
    tell(`Wrote ${new OutputFolder(folder).write(`${safeFileName(model.name)}_results.mat`, content)}`);
  }
}

/** `saddlepath run`. Returns the exit code. The results file is written after a failure too. */
export async function run(call: Invocation, watched?: WatchedFiles, host?: (model: Model) => Host): Promise<number> {
  if (call.has("open") && call.has("no-report")) throw usageError("--open needs the page that --no-report leaves out.");
  const jsonPath = call.text("json");
  if (jsonPath !== undefined) checkResultsPath(jsonPath);
  const progress = new ProgressLine();
  const presented: Presented[] = [];
  const shared: RunOutput = { progress, presented, isWithheld: false, wrote: (path) => watched?.accept(path) };
  let variants: Variant[] = [];
  const opened = translationOrFailure(call, watched);
  const translation = "failure" in opened ? undefined : opened;
  const withData = translation?.analyzed.data?.hasCommands ? await import("./estimation-host.js") : undefined;
  const withPolicy = translation?.analyzed.hasPolicyCommands
    ? await import("../../runtime/commands/policy/runners.js")
    : undefined;
  const projecting = call.has("method") ? await import("../../runtime/commands/projection.js") : undefined;
  const tellLeftOvers = call.has("csv") && (await import("./left-over.js")).watchLeftOvers(call.outputFolder);
  const say = (message: string): void => {
    progress.clear();
    tell(message);
  };

  const { results, failure } = runProgram(
    modelNameOf(call.file),
    (report) => {
      const { projection, ...overrides } = readOverrides(call, report);
      variants = variantsOf(call);
      if ("failure" in opened) throw opened.failure;
      requireDataCommands(call, opened);
      const projector: Projector | undefined =
        projection && ((state, names, give) => projecting!.projectionStep(state, projection, names, give));
      return [
        opened,
        ...variants.map(({ parameters, set }) => ({ ...overrides, parameters, set, projection: projector })),
      ];
    },
    {
      diagnostic(diagnostic) {
        progress.clear();
        printDiagnostic(diagnostic);
      },
      listen(model, translated, { set }) {
        const variant = variants.find((own) => own.set === set)!;
        return {
          ...listener(call, variant, model, translated, shared),
          ...withData?.estimationHost(call, variant.folder, model, say),
          ...host?.(model),
        };
      },
    },
    asFailure,
    { ...withData?.DATA_RUNNERS, ...withPolicy?.POLICY_RUNNERS },
  );
  if (shared.isWithheld) tell("The file says noprint, so some results are not printed here. Add --print to see them.");
  const exitCode = failure ? EXIT_CODES[failure.code] : 0;
  const diagnostics = [...results.diagnostics];
  const isWrongCall = exitCode === EXIT_CODES["invalid-argument"] && results.steps.length === 0;
  if (!call.has("no-report") && !isWrongCall) {
    const record = { name: results.model.name, model: translation?.analyzed, results: presented, diagnostics };
    const page = async (): Promise<string> =>
      (await import("../page/results-page.js")).resultsPage({ ...record, failedRoots: failure?.evidence.roots });
    await writeReport(call, page, (found) => {
      diagnostics.push(found);
      printDiagnostic(found);
    });
  }
  if (tellLeftOvers && !isWrongCall) tellLeftOvers();
  if (jsonPath !== undefined) writeResults(jsonPath, { ...results, diagnostics });
  if (call.has("mat") && translation && results.steps.length > 0)
    await writeMat(instantiate(translation).model, results, presented, variants);
  return exitCode;
}
