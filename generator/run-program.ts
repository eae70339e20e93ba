import { RESULTS_FORMAT_VERSION, isStep, type Results, type Step } from "../runtime/commands/results.js";
import type { Runners } from "../runtime/commands/runners.js";
import { Session, type Listener, type SessionOverrides } from "../runtime/commands/session.js";
import { EXIT_CODES, type Diagnostic, type ErrorCode, type SaddlepathError } from "../runtime/core/errors.js";
import type { Model } from "../runtime/core/model.js";
import type { Source } from "./parse/source.js";
import { instantiate, type Translation } from "./translate.js";

/** What hears of a run as it goes. */
export interface Observer {
  diagnostic?(diagnostic: Diagnostic): void;
  /** Once the file is compiled. */
  listen?(model: Model, translation: Translation): Partial<Omit<Listener, "diagnostic">>;
}

export interface FinishedRun {
  /** Also after a failure, with the steps that finished. */
  readonly results: Results;
  readonly failure?: SaddlepathError;
}

const NO_COMMAND: Diagnostic = {
  severity: "note",
  code: "no-command",
  message: "The file has no command that computes anything.",
  hint: "Add steady; or stoch_simul; at its end.",
};

/** Compiles a file with `open`, and carries out its commands. `asFailure` may rethrow what it does not expect. */
export function runProgram(
  name: string,
  open: (report: (diagnostic: Diagnostic) => void) => [Translation, SessionOverrides],
  observer: Observer,
  asFailure: (error: unknown) => SaddlepathError,
  moreRunners?: Runners,
): FinishedRun {
  const steps: Step[] = [];
  const diagnostics: Diagnostic[] = [];
  let names: Results["model"] = { name, variables: [], shocks: [] };
  let source: Source | undefined;
  let failure: SaddlepathError | undefined;

  function report(found: Diagnostic): void {
    diagnostics.push(source && found.line !== undefined ? source.complete(found) : found);
    observer.diagnostic?.(diagnostics.at(-1)!);
  }

  try {
    const [translation, overrides] = open(report);
    source = translation.source;
    translation.diagnostics.forEach(report);
    const { model, main } = instantiate(translation);
    names = { name: model.name, variables: model.variables, shocks: model.shocks };
    const listener = observer.listen?.(model, translation);
    const output: Listener["output"] = (result, circumstances) => {
      if (isStep(result)) steps.push(result);
      listener?.output?.(result, circumstances);
    };
    const session = new Session(model, { ...listener, output, diagnostic: report }, overrides, moreRunners);
    main(session);
    if (overrides.projection && !steps.some(({ command }) => command === "projection"))
      session.run("stoch_simul", { names: [] });
    if (steps.length === 0 && !diagnostics.some(({ code }) => EXIT_CODES[code as ErrorCode] === EXIT_CODES.unsolvable))
      report(NO_COMMAND);
  } catch (error) {
    failure = asFailure(error);
    failure.diagnostics.forEach(report);
  }
  return { results: { formatVersion: RESULTS_FORMAT_VERSION, model: names, steps, diagnostics }, failure };
}
