import { SaddlepathError } from "../../core/errors.js";
import { stochasticWelfare, welfareAlong, type Start, type Welfare } from "../../policy/welfare.js";
import type { ModelState } from "../../state/state.js";
import type { Run } from "../run.js";

export interface WelfareStep extends Welfare {
  readonly command: "planner_objective";
}

/** `histval`, and the values that `shocks` blocks give to period 1. */
export function startInForce({ history, shockPaths, x }: ModelState): Start {
  const levels = x.slice();
  for (const { shock, from, to, values, multiplies } of shockPaths)
    if (from <= 1 && to >= 1) levels[shock] = (values[1 - from] ?? values[0]) * (multiplies ? levels[shock] : 1);
  return { history, isRestZero: history !== undefined, innovations: levels.map((level, j) => level - x[j]) };
}

function evaluate({ state, simulation, perturbation, solved }: Run, isForesight: boolean): Welfare {
  const { model, warn, shockPaths } = state;
  if (isForesight && simulation?.scenario)
    return welfareAlong(model, simulation.paths, [simulation.firstPeriod, simulation.scenario.periods], state, warn);
  if (!perturbation)
    throw new SaddlepathError(
      "invalid-value",
      "evaluate_planner_objective needs a solution by perturbation or perfect foresight before it.",
      {
        hint: "Put stoch_simul or perfect_foresight_solver first. A global solution does not serve: leave out --method.",
      },
    );
  if (shockPaths.some(({ to }) => to > 1))
    warn("shocks-ignored", "As in Dynare, conditional welfare counts the given shocks of period 1 alone.");
  if (solved?.simulation)
    warn(
      "differs-from-dynare",
      "After a simulation, Dynare 5 makes its first random draw the shock of period 1, so its conditional welfare differs.",
    );
  return stochasticWelfare(model, perturbation.inLevels, state.x, startInForce(state), warn);
}

export function runWelfare(run: Run, { isForesight }: { readonly isForesight: boolean }): void {
  // Under noprint the run has gone on past a failed solve, and an earlier rule must not stand in for it.
  if (run.info && !isForesight)
    return void (run.welfare = { unconditional: NaN, conditional: NaN, conditionalFromZero: NaN, perPeriod: NaN });
  run.give({ command: "planner_objective", ...(run.welfare = evaluate(run, isForesight)) });
}
