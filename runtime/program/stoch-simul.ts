import { SaddlepathError } from "../errors.js";
import { byName, indexOfName } from "../names.js";
import { LinearApproximation } from "../perturbation/approximation.js";
import { inLogarithms } from "../perturbation/loglinear.js";
import { Perturber, type Perturbation } from "../perturbation/perturb.js";
import { listRoots } from "../perturbation/roots.js";
import { ruleTable } from "../perturbation/rule-table.js";
import { stateSpaceOf } from "../perturbation/state-space.js";
import type { Paths, StochSimulStep } from "../results.js";
import type { Options } from "./options.js";
import type { ModelState } from "./state.js";
import { impulseResponses, moments, simulate, simulatedShocks } from "./stochastic-results.js";

function requirePeriodsAfterDrop({ periods, drop }: Options): void {
  if (periods === 0 || drop < periods) return;
  const message = `Nothing is left of a simulation of ${periods} periods once the first ${drop} are dropped.`;
  throw new SaddlepathError("invalid-value", message, {
    hint: "Raise periods, or lower drop, which is 100 by default.",
  });
}

function solve(state: ModelState): { inLevels: Perturbation; solved: Perturbation } {
  const { model, options } = state;
  const perturber = new Perturber(model, options.order);
  if (options.loglinear && perturber.order > 1) {
    throw new SaddlepathError("unsupported", "loglinear is defined at order 1 only.", {
      hint: "Give order=1, or declare the variables with var(log).",
    });
  }
  const [bounded] = model.dynamic.complementarity?.conditions ?? [];
  if (bounded) {
    state.warn(
      "bound-ignored",
      "Perturbation sees only the steady state's neighbourhood, so this bound has no effect on it.",
      { at: model.equations[bounded.equation] },
    );
  }
  const inLevels = perturber.solve(state);
  if (!options.loglinear) return { inLevels, solved: inLevels };
  const rule = inLogarithms(model, inLevels.dynamics.linear);
  return {
    inLevels,
    solved: {
      ...inLevels,
      steadyState: rule.steadyState,
      dynamics: new LinearApproximation(rule, model.variables.length),
    },
  };
}

/**
 * The `stoch_simul` command. `variables` narrows moments and impulse responses; an empty list stands for all.
 * Once the model is solved, `report` gets the step with all that was computed, even if a later part then fails.
 */
export function stochSimul(
  state: ModelState,
  variables: readonly string[],
  report: (step: StochSimulStep) => void,
): void {
  const { model, options, sigma } = state;
  requirePeriodsAfterDrop(options);
  const names = variables.length > 0 ? [...new Set(variables)] : model.variables;
  const chosen = { names, indices: names.map((name) => indexOfName(model.variables, name, "variable")) };
  const { inLevels, solved } = solve(state);
  const step: { -readonly [Key in keyof StochSimulStep]: StochSimulStep[Key] } = {
    command: "stoch_simul",
    parameters: byName(model.parameters, (i) => solved.parameters[i]),
    steadyState: byName(model.variables, (i) => inLevels.steadyState[i]),
    shockCovariance: byName(model.shocks, (i) => byName(model.shocks, (j) => sigma[i * model.shocks.length + j])),
    eigenvalues: listRoots(solved.roots),
    determinacy: solved.determinacy,
    order: solved.dynamics.order,
    ...(model.stateSplit
      ? { stateSpace: stateSpaceOf(model, model.stateSplit, solved.dynamics) }
      : { rule: ruleTable(model, solved.dynamics) }),
    ...(options.loglinear && { loglinear: true }),
  };
  try {
    const named = (series: readonly Float64Array[]): Paths => byName(model.variables, (i) => series[i]);
    const [paths, ...replications] = options.periods > 0 ? simulate(state, solved) : [];
    if (paths) [step.simulation, step.shockPaths] = [named(paths), simulatedShocks(state, solved)];
    if (replications.length > 0) step.replications = replications.map(named);
    if (paths || (options.irf > 0 && solved.dynamics.higher)) step.seed = options.seed;
    const found = options.moments && moments(state, solved, chosen, paths);
    if (found) step.moments = found;
    if (options.irf > 0) step.irfs = impulseResponses(state, solved, chosen);
  } finally {
    report(step);
  }
}
