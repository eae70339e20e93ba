// What the command line does for an estimation. It is loaded only for a file that reads data.

import { join } from "node:path";
import type { Host } from "../../runtime/commands/run.js";
import type { Model } from "../../runtime/core/model.js";
import { MODE_FORMAT_VERSION } from "../../runtime/core/observation.js";
import { dense } from "../../runtime/linalg/matrix.js";
import { csvLine } from "../../runtime/report/csv.js";
import { safeFileName } from "../../runtime/report/file-name.js";
import { matFile } from "../../runtime/report/mat-file.js";
import type { Draws } from "../../runtime/sampling/draws.js";
import { chainsOnThreads } from "../node/chain-threads.js";
import { DrawFiles } from "../node/draw-files.js";
import { OutputFolder } from "../node/output-folder.js";
import type { Invocation } from "./arguments.js";
import { workersOf } from "./sharing.js";
import { tell } from "./terminal.js";

export { DATA_RUNNERS } from "../../runtime/commands/data/runners.js";

/** Lines are written so many at a time. */
const LINES_AT_ONCE = 1000;

/** The kept draws, with the columns that R's posterior package looks for. */
function* drawsCsv(names: readonly string[], draws: Draws): Generator<string> {
  let text = csvLine([".chain", ".iteration", ".draw", "lp__", ...names]);
  for (let chain = 0, number = 0; chain < draws.chains; chain++) {
    for (const record of draws.records(chain)) {
      const { x, logDensity } = draws.drawOf(record);
      text += `${chain + 1},${(number % draws.kept) + 1},${++number},${logDensity},${x.join()}\n`;
      if (number % LINES_AT_ONCE > 0) continue;
      yield text;
      text = "";
    }
  }
  yield text;
}

export function estimationHost(call: Invocation, path: string, model: Model, say: typeof tell): Host {
  const folder = new OutputFolder(path);
  const numbered = (estimation: number): string => (estimation > 1 ? `draws-${estimation}` : "draws");
  return {
    drawArchive: (estimation) => new DrawFiles(join(path, numbered(estimation))),
    chainRunner: chainsOnThreads(workersOf(call)),
    saveMode({ values, names, hessian }) {
      const size = values.length;
      const content = matFile([
        ["xparam1", dense(size, 1, Float64Array.from(values))],
        ["hh", dense(size, size, Float64Array.from(hessian))],
        ["parameter_names", names],
        ["saddlepath_format", MODE_FORMAT_VERSION],
      ]);
      say(`Wrote ${folder.write(`${safeFileName(model.name)}_mode.mat`, content)}`);
    },
    saveDraws(estimation, names, draws) {
      if (call.has("csv")) say(`Wrote ${folder.write(`${numbered(estimation)}.csv`, drawsCsv(names, draws))}`);
    },
  };
}
