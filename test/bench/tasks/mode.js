// One whole search from the file's first values, with the Hessian, and with no warming up. Dynare's is mode_compute=4.
import { findMode } from "saddlepath/estimation";
import { octaveValue } from "../../support/dynare.js";
import { posteriorOf, timed, withEstimation } from "../posterior.js";

export const title = () => "the mode";

export async function ours(row) {
  const posterior = await posteriorOf(row);
  return timed(() => findMode(posterior))[0];
}

/** Less the time of the same run without a search. */
export function dynare(row) {
  const [without, searching] = [0, 4].map((modeCompute) =>
    withEstimation(row, modeCompute, (folder, name) =>
      octaveValue(`bench_start = tic; dynare ${name} nograph noclearall`, "1000 * toc(bench_start)", folder),
    ),
  );
  return searching - without;
}
