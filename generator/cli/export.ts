import { isGenerated } from "../emit/header.js";
import { exportedModule } from "../export/module-text.js";
import { byProjection } from "../export/solution-data.js";
import { openModelFile } from "../node/read.js";
import { requireOverwritable, writeAtomically } from "../node/write.js";
import { solveForExport } from "../solve-for-export.js";
import { translate } from "../translate.js";
import { usageError, type Invocation } from "./arguments.js";
import { readOverrides } from "./overrides.js";
import { ProgressLine } from "./progress.js";
import { print, printDiagnostic } from "./terminal.js";

const DECLARATIONS: Readonly<Record<string, string | undefined>> = { js: "d.ts", mjs: "d.mts" };

/** `saddlepath export`. Returns the exit code. */
export async function exportSolution(call: Invocation): Promise<number> {
  const out = call.text("out") ?? `${call.outputFolder}.ts`;
  const [, stem, ending] = /^(.+)\.(m?[jt]s)$/.exec(out) ?? [];
  if (!stem) throw usageError(`--out takes a file that ends in .ts, .js or .mjs, not "${out}".`);
  const paths = DECLARATIONS[ending] ? [out, `${stem}.${DECLARATIONS[ending]}`] : [out];
  for (const path of paths) requireOverwritable(path, isGenerated);

  const overrides = readOverrides(call, printDiagnostic);
  const parameters = call.numbersByName("set");
  const { text, ...files } = openModelFile(call.file);
  const translation = translate(text, { ...call.translateOptions, ...files });
  translation.diagnostics.forEach(printDiagnostic);
  const progress = new ProgressLine();
  const { projection } = overrides;
  const solution = solveForExport(
    translation,
    { ...overrides, parameters },
    (found) => {
      progress.clear();
      printDiagnostic(found);
    },
    progress.show,
    projection && ((state) => byProjection(state, projection, translation.analyzed)),
  );
  progress.clear();

  const { formatted } = await import("../emit/typescript.js");
  const code = exportedModule(translation.analyzed.file, call.flagsAsTyped(["out", "include"]), solution);
  const texts = [...(await formatted("model", code, paths.length > 1)).values()];
  paths.forEach((path, i) => writeAtomically(path, texts[i]));
  print(`Wrote ${paths.join(" and ")}`);
  return 0;
}
