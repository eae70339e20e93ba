import type { SessionOverrides } from "../runtime/commands/session.js";
import { stochSimulOptions } from "../runtime/commands/stoch-simul-options.js";
import { locating, warning, type Diagnostic, type Warn } from "../runtime/core/errors.js";
import type { Progress } from "../runtime/core/progress.js";
import { warnOfBlindSpots } from "../runtime/perturbation/blind-spots.js";
import { ModelState } from "../runtime/state/state.js";
import { readSteadyOptions } from "../runtime/state/steady-options.js";
import { byPerturbation, type ExportedSolution } from "./export/solution-data.js";
import { completing } from "./parse/problems.js";
import { instantiate, type Translation } from "./translate.js";

/** The model's solution at its defaults: by perturbation, unless `solve` is given. */
export function solveForExport(
  translation: Translation,
  overrides: Omit<SessionOverrides, "projection">,
  report: (diagnostic: Diagnostic) => void,
  progress?: Progress,
  solve?: (state: ModelState) => ExportedSolution,
): ExportedSolution {
  const { model } = instantiate(translation);
  const warn: Warn = (...details) => {
    const found = warning(...details);
    report(found.line === undefined ? found : translation.source.complete(found));
  };
  const state = new ModelState(model, warn, { ...readSteadyOptions(overrides, model), options: overrides.options });
  state.progress = progress;
  return completing(translation.source, () =>
    locating(model.equations[0], () => {
      state.loadDefaults(overrides.parameters);
      if (stochSimulOptions(state).loglinear)
        warn("loglinear", "The exported model is in levels; loglinear does not apply.");
      if (solve) return solve(state);
      warnOfBlindSpots(model, warn);
      return byPerturbation(state);
    }),
  );
}
