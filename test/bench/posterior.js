// What the tasks of estimation share.
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadModel } from "saddlepath";
import { createPosterior } from "saddlepath/estimation";
import { withModelCopy } from "../support/dynare.js";
import { medianTime } from "./timing.js";

export const posteriorOf = async ({ file }, options) =>
  createPosterior(await loadModel(file), { onWarning() {}, ...options });

/** Times a function of points that lie within 0.1% of the first values. */
export function timeNearStart({ start }, evaluate) {
  const x = start.slice();
  return medianTime(() => {
    for (let k = 0; k < x.length; k++) x[k] = start[k] * (1 - 1e-3 * Math.random());
    if (!Number.isFinite(evaluate(x))) throw new Error("A point has no density.");
  });
}

export function timed(action) {
  const start = performance.now();
  const result = action();
  return [performance.now() - start, result];
}

/** A copy of the model with its data, which ends at its estimation, and that with this `mode_compute` and no draws. */
export function withEstimation({ file }, modeCompute, use) {
  return withModelCopy(file, (folder, name) => {
    for (const own of readdirSync(dirname(file)).filter((other) => /\.(m|mat|csv|inc)$/.test(other)))
      cpSync(join(dirname(file), own), join(folder, own));
    const path = join(folder, `${name}.mod`);
    const [, before, options] = /^([^]*?)^estimation\(([^;]*)\)[^;)]*;/m.exec(readFileSync(path, "latin1"));
    const kept = options.replace(/,\s*(mode_compute=\d+|mh_replic=\d+|tex|mode_check|smoother|forecast=\d+)/g, "");
    writeFileSync(
      path,
      `${before}estimation(${kept}, mode_compute=${modeCompute}, mh_replic=0, consider_only_observed);\n`,
      "latin1",
    );
    return use(folder, name);
  });
}
