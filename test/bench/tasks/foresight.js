// A perfect-foresight simulation from the file's own first guess.
import { loadModel } from "saddlepath";
import { perfectForesight } from "saddlepath/runtime";
import { withModelCopy } from "../../support/dynare.js";
import { medianOctaveTime, medianTime } from "../timing.js";

export const title = ({ periods }) => `foresight, ${periods} periods`;

export async function ours({ file, periods }) {
  const model = await loadModel(file);
  return medianTime(() => perfectForesight(model, { periods }));
}

/** Only the solver is timed, where our time also has the file's steady states and the set-up. */
export function dynare({ file, periods }) {
  return withModelCopy(file, (folder, name) =>
    medianOctaveTime(
      {
        setUp: `dynare ${name} nograph
          options_.periods = ${periods};
          options_.noprint = true;`,
        before: "perfect_foresight_setup;",
        action: "perfect_foresight_solver;",
        after: "assert(oo_.deterministic_simulation.status == 1);",
      },
      folder,
    ),
  );
}
