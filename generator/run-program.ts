import { RESULTS_FORMAT_VERSION, isStep, type Results } from "../runtime/commands/results.js";
import type { Runners } from "../runtime/commands/runners.js";
import { Session, type Listener, type SessionOverrides } from "../runtime/commands/session.js";
import { EXIT_CODES, type Diagnostic, type ErrorCode, type SaddlepathError } from "../runtime/core/errors.js";
import type { Model } from "../runtime/core/model.js";
import type { Values } from "../runtime/core/results.js";
import { describeValues } from "../runtime/report/labels.js";
import type { Source } from "./parse/source.js";
import { instantiate, type Translation } from "./translate.js";

/** What hears of a run as it goes. */
export interface Observer {
  diagnostic?(diagnostic: Diagnostic): void;
  /** At the start of each pass. */
  listen?(model: Model, translation: Translation, pass: Pass): Partial<Omit<Listener, "diagnostic">>;
}

export interface FinishedRun {
  /** Also after a failure, with the steps that finished. */
  readonly results: Results;
  readonly failure?: SaddlepathError;
}

const STOPS_EVERY_PASS: readonly ErrorCode[] = ["invalid-argument", "file", "cancelled"];

const NO_COMMAND: Diagnostic = {
  severity: "note",
  code: "no-command",
  message: "The file has no command that computes anything.",
  hint: "Add steady; or stoch_simul; at its end.",
};

/** One pass through a file's commands. */
export interface Pass extends SessionOverrides {
  /** Where there are several: the values that tell this one from the others. */
  readonly set?: Values;
}

/**
 * Compiles a file with `open`, and carries out its commands once for each pass. A pass that fails does not stop the
 * next, unless the fault lies in the call. `asFailure` may rethrow what it does not expect.
 */
export function runProgram(
  name: string,
  open: (report: (diagnostic: Diagnostic) => void) => [Translation, ...Pass[]],
  observer: Observer,
  asFailure: (error: unknown) => SaddlepathError,
  moreRunners?: Runners,
): FinishedRun {
  const steps: Results["steps"][number][] = [];
  const diagnostics: Diagnostic[] = [];
  let names: Results["model"] = { name, variables: [], shocks: [] };
  let source: Source | undefined;
  let failure: SaddlepathError | undefined;

  function report(found: Diagnostic, set?: Values): void {
    const placed = source && found.line !== undefined ? source.complete(found) : found;
    diagnostics.push(set ? { ...placed, message: `With ${describeValues(set)}: ${placed.message}` } : placed);
    observer.diagnostic?.(diagnostics.at(-1)!);
  }

  function fail(error: unknown, set?: Values): SaddlepathError {
    const own = asFailure(error);
    failure ??= own;
    for (const found of own.diagnostics) report(found, set);
    return own;
  }

  function carryOut(translation: Translation, pass: Pass): void {
    const { model, main } = instantiate(translation);
    const { set } = pass;
    names = { name: model.name, variables: model.variables, shocks: model.shocks };
    const listener = observer.listen?.(model, translation, pass);
    let isProjected = false;
    const output: Listener["output"] = (result, circumstances) => {
      if (isStep(result)) steps.push(set ? { ...result, set } : result);
      isProjected ||= result.command === "projection";
      listener?.output?.(result, circumstances);
    };
    const session = new Session(
      model,
      { ...listener, output, diagnostic: (found) => report(found, set) },
      pass,
      moreRunners,
    );
    main(session);
    if (pass.projection && !isProjected) session.run("stoch_simul", { names: [] });
  }

  try {
    const [translation, ...passes] = open(report);
    source = translation.source;
    for (const found of translation.diagnostics) report(found);
    for (const pass of passes) {
      try {
        carryOut(translation, pass);
      } catch (error) {
        if (STOPS_EVERY_PASS.includes(fail(error, pass.set).code)) break;
      }
    }
  } catch (error) {
    fail(error);
  }
  const isUnsolved = diagnostics.some(({ code }) => EXIT_CODES[code as ErrorCode] === EXIT_CODES.unsolvable);
  if (!failure && steps.length === 0 && !isUnsolved) report(NO_COMMAND);
  return { results: { formatVersion: RESULTS_FORMAT_VERSION, model: names, steps, diagnostics }, failure };
}
