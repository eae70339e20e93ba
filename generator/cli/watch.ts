import { openModelFile } from "../node/read.js";
import { WatchedFiles } from "../node/watch-files.js";
import type { Invocation } from "./arguments.js";
import { asFailure, print, printDiagnostic, tell } from "./terminal.js";

/** Does a task now and after every change to the files that it read, until the process is stopped. */
export async function watch(
  call: Invocation,
  task: (call: Invocation, files: WatchedFiles) => Promise<number>,
): Promise<number> {
  // A file that is not there is a mistake in the call, not something to wait for.
  openModelFile(call.file);
  // Standard output of a run holds its results alone.
  const say = call.command === "run" ? tell : print;
  say(`Watching ${call.file}. Press Ctrl-C to stop.`);
  for (let own = call; ; own = call.without("open")) {
    const files = new WatchedFiles();
    files.add(call.file);
    await task(own, files).catch((error) => asFailure(error).diagnostics.forEach(printDiagnostic));
    await files.change();
    say(`\nChanged at ${new Date().toLocaleTimeString("en-GB")}.\n`);
  }
}
