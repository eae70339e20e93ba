// The entry saddlepath/runtime/report, which a generated main module calls.

import type { Program } from "../../runtime/commands/commands.js";
import type { Runners } from "../../runtime/commands/runners.js";
import type { Model, RuntimePart } from "../../runtime/core/model.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { printRun } from "../../runtime/report/print-run.js";
import { styleFor, type Environment, type Stream } from "../../runtime/report/style.js";
import { OutputFolder } from "./output-folder.js";
import { saversFor } from "./save.js";

/** What is used of Node's `process`, where there is one. */
interface Process {
  readonly stdout?: Stream;
  readonly stderr?: Stream;
  readonly env?: Environment;
  readonly getBuiltinModule?: unknown;
  exitCode?: unknown;
}

/**
 * Runs a model file's commands and prints their results on the console. `host` is `globalThis`.
 * Under Node, files go to a folder with the model's name, in the current one.
 */
export function runAndPrint<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  program: Program<Variable, Shock, Parameter>,
  host: object,
  moreCommands?: RuntimePart,
): void {
  const node = (host as { process?: Process }).process;
  const tell = (message: string): void => console.error("%s", message);
  const exitCode = printRun(
    model,
    program as Program,
    {
      styles: [styleFor(node?.stdout, node?.env), styleFor(node?.stderr, node?.env)],
      ...(node?.getBuiltinModule ? saversFor(new OutputFolder(safeFileName(model.name)), tell) : {}),
    },
    moreCommands as Runners | undefined,
  );
  if (node && exitCode !== 0) node.exitCode = exitCode;
}
