import { watchFile, type Stats } from "node:fs";
import { compile } from "../node/compile.js";
import { openModelFile } from "../node/read.js";
import type { Invocation } from "./arguments.js";
import { writeModuleFolder } from "./module-folder.js";
import { withRuntime } from "./standalone.js";
import { asFailure, print, printDiagnostic } from "./terminal.js";

/** Polling sees an editor's save-by-rename, which watching the file itself does not. */
const WATCH_INTERVAL_MS = 150;

async function buildOnce(call: Invocation, paths?: Set<string>): Promise<void> {
  const { text, ...source } = openModelFile(call.file, paths);
  const isStandalone = call.has("standalone");
  const js = isStandalone || call.has("js");
  const { files, diagnostics } = await compile(text, { ...call.translateOptions, ...source, js });
  diagnostics.forEach(printDiagnostic);
  writeModuleFolder(call.outputFolder, isStandalone ? withRuntime(files) : files);
  print(`Wrote ${Object.keys(files).sort().join(", ")}${isStandalone ? " and runtime/" : ""} to ${call.outputFolder}`);
}

/** Builds now and after every change. A failed build is shown, and leaves the last good one in place. */
function watch(call: Invocation): void {
  // A file that is not there is a mistake in the call, not something to wait for.
  openModelFile(call.file);
  const watched = new Set<string>();
  let queue = Promise.resolve();
  const rebuild = (): void => {
    const paths = new Set<string>();
    const watchNewPaths = (): void => {
      for (const path of paths) if (!watched.has(path)) watchFile(path, { interval: WATCH_INTERVAL_MS }, onChange);
      for (const path of paths) watched.add(path);
    };
    queue = queue
      .then(() => {
        // The files are read before the first pause, so they are watched before the build is announced.
        const building = buildOnce(call, paths);
        watchNewPaths();
        return building;
      })
      .catch((error) => asFailure(error).diagnostics.forEach(printDiagnostic));
  };
  // A path with no file is reported once as it is first watched; that is no change.
  const onChange = (now: Stats, before: Stats): void => void ((now.ino !== 0 || before.ino !== 0) && rebuild());
  print(`Watching ${call.file}. Press Ctrl-C to stop.`);
  rebuild();
}

/** `saddlepath build`. Returns the exit code. */
export async function build(call: Invocation): Promise<number> {
  if (call.has("watch")) watch(call);
  else await buildOnce(call);
  return 0;
}
