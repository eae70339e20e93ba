import { stochSimulOptions } from "../../runtime/commands/stoch-simul-options.js";
import { locating, warning, type Warn } from "../../runtime/core/errors.js";
import { warnOfBlindSpots } from "../../runtime/perturbation/blind-spots.js";
import { ModelState } from "../../runtime/state/state.js";
import { readSteadyOptions } from "../../runtime/state/steady-options.js";
import { isGenerated } from "../emit/header.js";
import { exportedModule } from "../export/module-text.js";
import { byPerturbation, byProjection } from "../export/solution-data.js";
import { openModelFile } from "../node/read.js";
import { requireOverwritable, writeAtomically } from "../node/write.js";
import { completing } from "../parse/problems.js";
import { instantiate, translate } from "../translate.js";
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
  const { text, ...files } = openModelFile(call.file);
  const translation = translate(text, { ...call.translateOptions, ...files });
  translation.diagnostics.forEach(printDiagnostic);
  const { model } = instantiate(translation);
  const progress = new ProgressLine();
  const warn: Warn = (...details) => {
    const found = warning(...details);
    progress.clear();
    printDiagnostic(found.line === undefined ? found : translation.source.complete(found));
  };
  const state = new ModelState(model, warn, { ...readSteadyOptions(overrides, model), options: overrides.options });
  state.progress = progress.show;
  const solution = completing(translation.source, () =>
    locating(model.equations[0], () => {
      state.loadDefaults(overrides.parameters);
      if (stochSimulOptions(state).loglinear)
        warn("loglinear", "The exported model is in levels; loglinear does not apply.");
      if (overrides.projection) return byProjection(state, overrides.projection, translation.analyzed);
      warnOfBlindSpots(model, warn);
      return byPerturbation(state);
    }),
  );
  progress.clear();

  const { formatted } = await import("../emit/typescript.js");
  const code = exportedModule(model.file, call.flagsAsTyped(["out", "include"]), solution);
  const texts = [...(await formatted("model", code, paths.length > 1)).values()];
  paths.forEach((path, i) => writeAtomically(path, texts[i]));
  print(`Wrote ${paths.join(" and ")}`);
  return 0;
}
