import type { Stage } from "../core/model.js";
import { unsignedZero } from "../core/names.js";
import { maxAbs } from "../linalg/matrix.js";
import { CURRENT } from "./indices.js";
import type { SharedRule } from "./shared-rule.js";
import { SUSPECT, type AnyStage } from "./stage.js";

/** A stage that needs only substitution. Each of its states has one root, the coefficient of its own lag. */
export function triangularStage(shared: SharedRule, stage: Stage): AnyStage {
  const { equations, variables } = stage;
  const { equation, part, subject, backwardPlace } = shared.indices;
  const { cols: width, data: g } = shared.g;
  const starts = equations.map((row) => equation.indexOf(row));
  const states = variables.filter((variable) => backwardPlace[variable] >= 0);
  const roots = new Float64Array(2 * states.length);
  const publish = shared.publisher(stage);
  return {
    roots,
    hasRoots: true,
    ownLeads: 0,
    solve(jacobian, _, criterium) {
      roots[0] = NaN;
      for (let i = 0; i < starts.length; i++) {
        const row = variables[i] * width;
        let own = starts[i];
        while (part[own] !== CURRENT || subject[own] !== variables[i]) own++;
        if (!(Math.abs(jacobian[own]) > SUSPECT)) return false;
        for (let j = 0; j < width; j++) g[row + j] = 0;
        for (let k = starts[i]; equation[k] === equations[i]; k++)
          if (k !== own) shared.addTerm(g, row, -jacobian[k] / jacobian[own], k);
      }
      publish();
      for (let i = 0; i < states.length; i++)
        roots[2 * i] = unsignedZero(g[states[i] * width + backwardPlace[states[i]]]);
      return maxAbs(roots) < criterium;
    },
  };
}
