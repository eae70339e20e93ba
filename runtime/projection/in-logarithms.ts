import type { Solved } from "../analysis/base-solution.js";
import type { Law } from "../analysis/law.js";
import { SaddlepathError } from "../core/errors.js";
import { short } from "../core/names.js";
import { loggedVariables, logarithmsOf } from "../perturbation/loglinear.js";
import { dynamicsOf, type ProjectionLaw } from "./law.js";

/** Under `loglinear`, the same solution takes and gives the variables' logarithms. */
export function reportedInLogarithms(inLevels: ProjectionLaw, solved: Solved): Solved {
  const { model } = inLevels.economy;
  const isLogged = loggedVariables(model);
  const law: Law = {
    ...{ variableCount: inLevels.variableCount, shockCount: inLevels.shockCount, remedy: inLevels.remedy },
    stateAt: (logarithms) => inLevels.stateAt(logarithms.map((value, i) => (isLogged[i] ? Math.exp(value) : value))),
    step(states, shocks, levels) {
      if (!inLevels.step(states, shocks, levels)) return false;
      for (let k = 0; levels && k < model.variables.length * levels.cols; k++) {
        if (levels.data[k] <= 0)
          throw new SaddlepathError(
            "explosive-path",
            `loglinear takes logarithms, but on the path ${model.variables[Math.floor(k / levels.cols)]} falls to ${short(levels.data[k])}.`,
            {
              hint: "Remove loglinear, or make the shocks smaller.",
            },
          );
        levels.data[k] = Math.log(levels.data[k]);
      }
      return true;
    },
  };
  const steadyState = logarithmsOf(model, solved.steadyState, "the steady state");
  return { ...solved, steadyState, dynamics: dynamicsOf(law, inLevels.saved, steadyState) };
}
