import { EXIT_CODES, SaddlepathError, type Diagnostic } from "../errors.js";
import type { Model } from "../model.js";
import type { Program } from "../program/calibration.js";
import { Session, type Listener } from "../program/session.js";
import { formatCharts } from "./chart.js";
import { formatDiagnostic } from "./diagnostic.js";
import { OutputFolder, safeFileName, type FileSystem } from "./output-folder.js";
import { formatResiduals } from "./residuals.js";
import { seriesSaver } from "./save.js";
import { formatStep } from "./steps.js";
import type { Style } from "./style.js";

interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** What is used of Node's `process`, where there is one. */
interface Process {
  readonly stdout?: Stream;
  readonly stderr?: Stream;
  readonly env?: Readonly<Record<string, string | undefined>>;
  getBuiltinModule?(name: "fs"): FileSystem;
  exitCode?: unknown;
}

const WIDTH_OFF_TERMINAL = 120;

/** Colour only on a terminal, and not against the user's wish. */
export function styleFor(stream: Stream | undefined, env: Process["env"] = {}): Style {
  const terminal = stream?.isTTY === true;
  return {
    color: terminal && !env.NO_COLOR && env.TERM !== "dumb",
    width: (terminal && stream.columns) || WIDTH_OFF_TERMINAL,
  };
}

/** Turns results into tables, and hands each to `print`. */
export function tablePrinter(
  model: Model,
  style: Style,
  print: (text: string) => void,
): Pick<Listener, "step" | "residuals" | "plot"> {
  const show = (text: string): void => void (text !== "" && print(`${text.trimEnd()}\n`));
  return {
    step: (step, shown) => show(formatStep(step, model, shown, style)),
    plot: (series) => show(formatCharts(series, model, style)),
    residuals: (residuals) => show(formatResiduals(model, residuals, style)),
  };
}

/** Runs a model file's commands and prints their results on the console. `host` is `globalThis`.
 * Files go to a folder with the model's name, in the current one. */
export function runAndPrint<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  program: Program<Variable, Shock, Parameter>,
  host: object,
): void {
  const node = (host as { process?: Process }).process;
  const diagnostic = (found: Diagnostic): void =>
    console.error(formatDiagnostic({ ...found, file: found.file ?? model.file }, styleFor(node?.stderr, node?.env)));
  const tables = tablePrinter(model, styleFor(node?.stdout, node?.env), (text) => console.log("%s", text));
  const save: Listener["save"] = (...request) => {
    const fs = node?.getBuiltinModule?.("fs");
    if (!fs) throw new SaddlepathError("unsupported", "Files can be written only under Node.");
    seriesSaver(new OutputFolder(fs, safeFileName(model.name)), (message) => console.error("%s", message))(...request);
  };
  try {
    program(new Session(model, { ...tables, save, diagnostic }));
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    error.diagnostics.forEach(diagnostic);
    if (node) node.exitCode = EXIT_CODES[error.code];
  }
}
