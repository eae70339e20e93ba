import type { Program } from "../commands/commands.js";
import type { Host } from "../commands/run.js";
import type { Runners } from "../commands/runners.js";
import { Session, type Listener } from "../commands/session.js";
import { EXIT_CODES, SaddlepathError, type Diagnostic } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { asText } from "./as-text.js";
import { formatDiagnostic } from "./diagnostic.js";
import { present } from "./present/presenters.js";
import type { Style } from "./style.js";

/** Where a run's text and files go. */
export interface Printer extends Host {
  readonly styles: readonly [results: Style, diagnostics: Style];
}

/** Runs a file's commands, and prints their results on the console. Returns the exit code. */
export function printRun(model: Model, program: Program, { styles, ...host }: Printer, moreRunners?: Runners): number {
  const diagnostic = (found: Diagnostic): void =>
    console.error(formatDiagnostic({ ...found, file: found.file ?? model.file }, styles[1]));
  const output: Listener["output"] = (result, circumstances) => {
    const text = asText(present(result, model, circumstances), model, styles[0]);
    if (text !== "") console.log("%s", `${text.trimEnd()}\n`);
  };
  try {
    program(new Session(model, { ...host, output, diagnostic }, {}, moreRunners));
    return 0;
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    error.diagnostics.forEach(diagnostic);
    return EXIT_CODES[error.code];
  }
}
