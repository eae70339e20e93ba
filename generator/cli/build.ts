import { compile } from "../node/compile.js";
import { type PathsRead, openModelFile } from "../node/read.js";
import type { Invocation } from "./arguments.js";
import { writeModuleFolder } from "./module-folder.js";
import { withRuntime } from "./standalone.js";
import { print, printDiagnostic } from "./terminal.js";

/** `saddlepath build`. A failure leaves the last good modules in place. Returns the exit code. */
export async function build(call: Invocation, paths?: PathsRead): Promise<number> {
  const { text, ...source } = openModelFile(call.file, paths);
  const isStandalone = call.has("standalone");
  const js = isStandalone || call.has("js");
  const { files, diagnostics } = await compile(text, { ...call.translateOptions, ...source, js });
  diagnostics.forEach(printDiagnostic);
  writeModuleFolder(call.outputFolder, isStandalone ? withRuntime(files) : files);
  print(`Wrote ${Object.keys(files).sort().join(", ")}${isStandalone ? " and runtime/" : ""} to ${call.outputFolder}`);
  return 0;
}
