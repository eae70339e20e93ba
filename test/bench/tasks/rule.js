// One whole search for the optimal simple rule, from the file's first values.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadModel } from "saddlepath";
import { optimizeRule } from "saddlepath/policy";
import { withModelCopy } from "../../support/dynare.js";
import { medianOctaveTime, medianTime } from "../timing.js";

export const title = () => "osr";

export async function ours({ file }) {
  const model = await loadModel(file);
  return medianTime(() => optimizeRule(model, { onWarning: () => {} }));
}

/** The file's own optimizer. Nothing is printed, and no moments or responses follow. */
export function dynare({ file }) {
  return withModelCopy(file, (folder, name) => {
    const [, before, options = ""] = /^([^]*?)^osr\b(?:\(([^;]*)\))?[^;]*;/m.exec(readFileSync(file, "latin1"));
    const quiet = [...options.split(/,\s*irf=\d+/).filter(Boolean), "irf=0, nomoments, noprint, silent_optimizer"];
    writeFileSync(
      join(folder, `${name}.mod`),
      `${before}first_values = M_.params;\nosr(${quiet.join(", ")});\n`,
      "latin1",
    );
    return medianOctaveTime(
      {
        setUp: `dynare ${name} nograph`,
        before: "M_.params = first_values;",
        action: "osr({}, M_.osr.param_names, M_.osr.variable_indices, M_.osr.variable_weights);",
      },
      folder,
    );
  });
}
