// Solving again after one parameter moves at random by up to 1%: steady state, derivatives, solution and determinacy.
import { isDeepStrictEqual } from "node:util";
import { loadModel } from "saddlepath";
import { createSolver } from "saddlepath/runtime";
import { keepOnlySolution, withModelCopy } from "../../support/dynare.js";
import { medianOctaveTime, medianTime } from "../timing.js";

export const title = ({ order }) => `re-solve, order ${order}`;

export async function ours({ file, order, parameter }) {
  const solver = createSolver(await loadModel(file, { order }), { order });
  const first = solver.solve();
  const solveAt = (change) => solver.solve({ [parameter]: first.parameters[parameter] * (1 + change) });
  if (isDeepStrictEqual(solveAt(0.01).rule, first.rule)) throw new Error(`${parameter} does not move the solution`);
  return medianTime(() => solveAt(0.02 * Math.random() - 0.01));
}

/** Only `resol` is timed, and its search for the steady state starts from the last one. */
export function dynare({ file, order, parameter }) {
  return withModelCopy(file, (folder, name) => {
    keepOnlySolution(folder, name, order);
    return medianOctaveTime(
      {
        setUp: `dynare ${name} nograph
          if isempty(options_.qz_criterium), options_.qz_criterium = 1 + 1e-6; end
          bench_index = find(strcmp(M_.param_names, '${parameter}'));
          bench_value = M_.params(bench_index);`,
        before: `M_.params(bench_index) = bench_value * (1 + 0.02 * rand - 0.01);`,
        action: `[bench_rule, bench_info, M_, oo_] = resol(0, M_, options_, oo_);`,
        after: `assert(bench_info(1) == 0); oo_.steady_state = bench_rule.ys;`,
      },
      folder,
    );
  });
}
