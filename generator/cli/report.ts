import { join, resolve } from "node:path";
import { SaddlepathError, warning, type Diagnostic } from "../../runtime/core/errors.js";
import { writeMarked } from "../node/write.js";
import type { Invocation } from "./arguments.js";
import { openInBrowser } from "./open.js";
import { tell } from "./terminal.js";

/** Writes report.html. The results stand without it, so a failure to write is only a warning. */
export async function writeReport(
  call: Pick<Invocation, "outputFolder" | "has">,
  page: () => Promise<string>,
  report: (diagnostic: Diagnostic) => void,
): Promise<void> {
  const path = join(call.outputFolder, "report.html");
  try {
    writeMarked(path, await page());
    tell(`Wrote ${path}`);
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    return report(
      warning("no-report", error.message, { hint: "Choose another folder with --out, or pass --no-report." }),
    );
  }
  if (call.has("open")) await openInBrowser(resolve(path));
}
