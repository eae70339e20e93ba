import { dirname, join } from "node:path";
import type { Listener } from "../../runtime/commands/session.js";
import type { Model } from "../../runtime/core/model.js";
import { asCsv } from "../../runtime/report/as-csv.js";
import { asText } from "../../runtime/report/as-text.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { describeValues } from "../../runtime/report/labels.js";
import { narrowed } from "../../runtime/report/narrow.js";
import { present } from "../../runtime/report/present/presenters.js";
import type { Presentation } from "../../runtime/report/presentation.js";
import { paint, styleFor } from "../../runtime/report/style.js";
import { latexFile } from "../inspect/latex-files.js";
import { latexTableFile } from "../inspect/latex-table.js";
import { OutputFolder } from "../node/output-folder.js";
import { saversFor } from "../node/save.js";
import { writeMarked } from "../node/write.js";
import type { Presented } from "../page/page-data.js";
import type { Translation } from "../translate.js";
import type { Invocation } from "./arguments.js";
import { ProgressLine } from "./progress.js";
import { print, tell } from "./terminal.js";
import type { Variant } from "./variants.js";

const PRINT_ALL = { print: true, printSummary: true, printFunctions: true, printCorrelations: true, graph: true };

/** What the passes of one run share. */
export interface RunOutput {
  readonly progress: ProgressLine;
  /** What the page will show. */
  readonly presented: Presented[];
  /** Whether noprint kept a result from the terminal. */
  isWithheld: boolean;
  /** Hears of a file written beside the model. */
  wrote?(path: string): void;
}

/** Prints each result, and writes the files that the run asks for. */
export function listener(
  call: Invocation,
  { set, folder: path }: Variant,
  model: Model,
  { analyzed }: Translation,
  shared: RunOutput,
): Omit<Listener, "diagnostic"> {
  const folder = new OutputFolder(path);
  const style = styleFor(process.stdout, process.env);
  const isPrinting = call.text("json") !== "-";
  let [solutions, papers] = [0, 0];
  if (set && isPrinting) print(`${paint(`=== ${describeValues(set)} ===`, "bold", style)}\n`);

  function writeCsv(presentation: Presentation): void {
    const files = asCsv(presentation);
    if (files.length > 0) solutions++;
    for (const [name, text] of files)
      tell(`Wrote ${folder.write(`${name}${solutions > 1 ? `-${solutions}` : ""}.csv`, text)}`);
  }

  function writeLatex(name: string, text: string): void {
    writeMarked(join(path, "latex", name), text);
    tell(`Wrote ${join(path, "latex", name)}`);
  }

  return {
    output(output, circumstances) {
      shared.progress.clear();
      const options = call.has("print") ? { ...circumstances.options, ...PRINT_ALL } : circumstances.options;
      const whole = present(output, model, { ...circumstances, options });
      const presentation = call.has("vars") ? narrowed(whole, model, call.names("vars")) : whole;
      shared.presented.push({ presentation, circumstances, set });
      const text = isPrinting ? asText(presentation, model, style) : "";
      if (text !== "") print(`${text.trimEnd()}\n`);
      else shared.isWithheld ||= isPrinting && options.print === false;
      if (call.has("csv")) writeCsv(presentation);
      for (const table of presentation.blocks)
        if (table.kind === "table" && table.forPaper)
          writeLatex(`${table.forPaper}${papers++ > 0 ? `-${papers}` : ""}.tex`, latexTableFile(model, table));
    },
    latex: (kind, parameters) => writeLatex(...latexFile(analyzed, kind, parameters)),
    saveValues(file, text) {
      const written = new OutputFolder(dirname(call.file)).write(safeFileName(file), text);
      shared.wrote?.(written);
      tell(`Wrote ${written}`);
    },
    ...saversFor(folder, tell),
    progress: shared.progress.show,
  };
}
