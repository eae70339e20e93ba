// The file's first OccBin simulation, with the steady state and the first-order solution on both sides.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadModel } from "saddlepath";
import { occbin } from "saddlepath/policy";
import { withModelCopy } from "../../support/dynare.js";
import { medianOctaveTime, medianTime } from "../timing.js";

export const title = () => "occbin_solver";

export async function ours({ file }) {
  const model = await loadModel(file);
  return medianTime(() => occbin(model));
}

export function dynare({ file }) {
  return withModelCopy(file, (folder, name) => {
    writeFileSync(
      join(folder, `${name}.mod`),
      /^[^]*?^occbin_solver[^;]*;/m.exec(readFileSync(file, "latin1"))[0],
      "latin1",
    );
    return medianOctaveTime(
      {
        setUp: `dynare ${name} nograph`,
        action: "[~, out] = occbin.solver(M_, oo_, options_);",
        after: "assert(~out.error_flag);",
      },
      folder,
    );
  });
}
