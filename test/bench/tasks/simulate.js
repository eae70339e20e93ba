// A long simulation of a solved model at first order, with the drawing of its shocks.
import { loadModel } from "saddlepath";
import { createSolver } from "saddlepath/runtime";
import { keepOnlySolution, withModelCopy } from "../../support/dynare.js";
import { medianOctaveTime, medianTime } from "../timing.js";

export const title = ({ periods }) => `simulate ${periods} periods`;

export async function ours({ file, periods }) {
  const solution = createSolver(await loadModel(file, { order: 1 })).solve();
  let seed = 0;
  return medianTime(() => solution.simulate({ periods, seed: seed++ }));
}

export function dynare({ file, periods }) {
  return withModelCopy(file, (folder, name) => {
    keepOnlySolution(folder, name, 1);
    const draws = `randn(${periods}, M_.exo_nbr) * sqrt(M_.Sigma_e)`;
    const action = `bench_paths = simult_(M_, options_, oo_.dr.ys, oo_.dr, ${draws}, 1);`;
    return medianOctaveTime({ setUp: `dynare ${name} nograph`, action }, folder);
  });
}
