import { watchFile } from "node:fs";
import { compile } from "../compile.js";
import type { Invocation } from "./arguments.js";
import { writeModuleFolder } from "./module-folder.js";
import { readModelFile } from "./read.js";
import { asFailure, print, printDiagnostic } from "./terminal.js";

/** Polling sees an editor's save-by-rename, which watching the file itself does not. */
const WATCH_INTERVAL_MS = 150;

async function buildOnce(call: Invocation): Promise<void> {
  const { file, text } = readModelFile(call.file);
  const { files, diagnostics } = await compile(text, { file, js: call.has("js") });
  diagnostics.forEach(printDiagnostic);
  writeModuleFolder(call.outputFolder, files);
  print(`Wrote ${Object.keys(files).sort().join(", ")} to ${call.outputFolder}`);
}

/** Builds now and after every change. A failed build is shown, and leaves the last good one in place. */
function watch(call: Invocation): void {
  // A file that is not there is a mistake in the call, not something to wait for.
  readModelFile(call.file);
  let queue = Promise.resolve();
  const rebuild = (): void => {
    queue = queue.then(() => buildOnce(call)).catch((error) => asFailure(error).diagnostics.forEach(printDiagnostic));
  };
  watchFile(call.file, { interval: WATCH_INTERVAL_MS }, rebuild);
  print(`Watching ${call.file}. Press Ctrl-C to stop.`);
  rebuild();
}

/** `saddlepath build`. Returns the exit code. */
export async function build(call: Invocation): Promise<number> {
  if (call.has("watch")) watch(call);
  else await buildOnce(call);
  return 0;
}
