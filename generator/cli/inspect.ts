import { EXIT_CODES } from "../../runtime/core/errors.js";
import { styleFor } from "../../runtime/report/style.js";
import { inspect } from "../inspect-text.js";
import { openModelFile } from "../node/read.js";
import { FORMATS } from "../page/inspection.js";
import { usageError, type Invocation } from "./arguments.js";
import { printDiagnostic } from "./terminal.js";

/** `saddlepath inspect`. Returns the exit code. */
export function inspectFile(call: Invocation): number {
  const format = call.text("format") ?? "text";
  if (!Object.hasOwn(FORMATS, format))
    throw usageError(`--format takes ${Object.keys(FORMATS).join(", ")}; not "${format}".`);
  const { text, ...files } = openModelFile(call.file);
  const inspection = inspect(text, {
    ...call.translateOptions,
    ...files,
    equation: call.text("equation"),
    wrt: call.text("wrt"),
    static: call.has("static"),
    verify: call.has("verify"),
    parameters: call.numbersByName("set"),
    guess: call.numbersByName("guess"),
  });
  inspection.diagnostics.forEach(printDiagnostic);
  const isNarrowed = call.has("equation") || call.has("wrt");
  const view = {
    structure: !isNarrowed && !call.has("verify"),
    equations: isNarrowed || !call.has("verify"),
    derivativesOnly: call.has("wrt"),
  };
  process.stdout.write(FORMATS[format](inspection, view, styleFor(process.stdout, process.env)));
  return inspection.verification?.passed === false ? EXIT_CODES["not-differentiable"] : 0;
}
