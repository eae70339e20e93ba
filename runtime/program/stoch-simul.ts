import { levelsFromHistory } from "../analysis/history.js";
import { linearImpulseResponses } from "../analysis/impulse-responses.js";
import { randomInnovations } from "../analysis/innovations.js";
import { LinearMotion } from "../analysis/linear-motion.js";
import { nameMoments } from "../analysis/moment-table.js";
import { sampleMoments } from "../analysis/sample-moments.js";
import { impulsesAsInDynare } from "../analysis/shock-factor.js";
import { simulatePaths } from "../analysis/simulation.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import { SaddlepathError } from "../errors.js";
import { byName, indexOfName } from "../names.js";
import { FirstOrderSolver } from "../perturbation/first-order.js";
import { perturb, requireSupportedOrder, type Perturbation } from "../perturbation/perturb.js";
import { listRoots } from "../perturbation/roots.js";
import { ruleTable } from "../perturbation/rule-table.js";
import type { Moments, Paths, StochSimulStep } from "../results.js";
import type { Options } from "./options.js";
import type { ModelState } from "./state.js";

/** The variables after the command. */
interface Selection {
  readonly names: readonly string[];
  readonly indices: readonly number[];
}

function requirePeriodsAfterDrop({ periods, drop }: Options): void {
  if (periods === 0 || drop < periods) return;
  const message = `Nothing is left of a simulation of ${periods} periods once the first ${drop} are dropped.`;
  throw new SaddlepathError("invalid-value", message, {
    hint: "Raise periods, or lower drop, which is 100 by default.",
  });
}

function simulate(state: ModelState, { rule, impulses }: Perturbation): Float64Array[] {
  const { model, history, options } = state;
  const initial = history ? levelsFromHistory(model, history, state) : rule.steadyState;
  const motion = new LinearMotion(rule, model.variables.length, initial);
  const innovations = randomInnovations(impulses, options.seed);
  return simulatePaths(motion, { drop: 0, periods: options.periods, innovations });
}

function moments(state: ModelState, solved: Perturbation, chosen: Selection, paths?: Float64Array[]): Moments {
  const { ar, hpFilter, filterGrid, drop } = state.options;
  const request = { variables: chosen.indices, lags: ar, hpFilter, filterGrid };
  const sample = paths && chosen.indices.map((index) => paths[index].subarray(drop));
  const table = sample ? sampleMoments(sample, request) : theoreticalMoments(solved.rule, solved.impulses, request);
  return nameMoments(table, chosen.names, state.model.shocks);
}

/** Shocks of zero variance are left out. */
function impulseResponses(state: ModelState, solved: Perturbation, chosen: Selection): Record<string, Paths> {
  const { shocks } = state.model;
  const responses = linearImpulseResponses(
    solved.rule,
    impulsesAsInDynare(state.sigma, solved.impulses),
    chosen.indices,
    state.options.irf,
  );
  const active = shocks.filter((_, j) => state.sigma[j * shocks.length + j] > 0);
  return byName(active, (k) => {
    const paths = responses[shocks.indexOf(active[k])];
    return byName(chosen.names, (i) => paths[i]);
  });
}

/** The `stoch_simul` command. `variables` narrows moments and impulse responses; an empty list stands for all. */
export function stochSimulStep(state: ModelState, variables: readonly string[]): StochSimulStep {
  const { model, options, sigma } = state;
  requireSupportedOrder(model, options.order);
  requirePeriodsAfterDrop(options);
  const names = variables.length > 0 ? [...new Set(variables)] : model.variables;
  const chosen = { names, indices: names.map((name) => indexOfName(model.variables, name, "variable")) };
  const solved = perturb(state, new FirstOrderSolver(model));
  const paths = options.periods > 0 ? simulate(state, solved) : undefined;
  return {
    command: "stoch_simul",
    parameters: byName(model.parameters, (i) => solved.parameters[i]),
    steadyState: byName(model.variables, (i) => solved.rule.steadyState[i]),
    shockCovariance: byName(model.shocks, (i) => byName(model.shocks, (j) => sigma[i * model.shocks.length + j])),
    eigenvalues: listRoots(solved.roots),
    determinacy: solved.determinacy,
    rule: ruleTable(model, solved.rule),
    ...(options.moments && { moments: moments(state, solved, chosen, paths) }),
    ...(options.irf > 0 && { irfs: impulseResponses(state, solved, chosen) }),
    ...(paths && { simulation: byName(model.variables, (i) => paths[i]), seed: options.seed }),
  };
}
