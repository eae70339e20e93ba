import { chooseFilter } from "../analysis/filters.js";
import { levelsFromHistory } from "../analysis/history.js";
import { linearImpulseResponses } from "../analysis/impulse-responses.js";
import { randomInnovations } from "../analysis/innovations.js";
import { LinearMotion } from "../analysis/linear-motion.js";
import { nameMoments } from "../analysis/moment-table.js";
import { sampleMoments } from "../analysis/sample-moments.js";
import { requireRoom } from "../analysis/series.js";
import { impulsesAsInDynare } from "../analysis/shock-factor.js";
import { simulatePaths } from "../analysis/simulation.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import { SaddlepathError } from "../errors.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { byName, indexOfName } from "../names.js";
import { FirstOrderSolver } from "../perturbation/first-order.js";
import { inLogarithms, logarithmsOf } from "../perturbation/loglinear.js";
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

/** `simul_replic` series, which take their draws from one stream. */
function simulate(state: ModelState, { rule, impulses }: Perturbation): Float64Array[][] {
  const { model, history, options } = state;
  const levels = history && levelsFromHistory(model, history, state.findSteadyState());
  // Only the states need a logarithm.
  const states = levels?.map((level, i) => (rule.states.includes(i) ? level : 1));
  const initial = states && options.loglinear ? logarithmsOf(model, states, "histval") : (states ?? rule.steadyState);
  const innovations = randomInnovations(impulses, options.seed);
  requireRoom(options.simulReplic * model.variables.length, options.periods, "periods");
  return Array.from({ length: options.simulReplic }, () =>
    simulatePaths(new LinearMotion(rule, model.variables.length, initial), {
      drop: 0,
      periods: options.periods,
      innovations,
    }),
  );
}

function moments(state: ModelState, solved: Perturbation, chosen: Selection, paths?: Float64Array[]): Moments {
  const { ar, filterGrid, drop, horizons, decomposition } = state.options;
  const request = { variables: chosen.indices, lags: ar, filter: chooseFilter(state.options), filterGrid, horizons };
  if (paths && horizons.length > 0)
    state.warn("no-moments", "The conditional variance decomposition is theoretical, so it needs periods=0.");
  const sample = paths && chosen.indices.map((index) => paths[index].subarray(drop));
  const table = sample ? sampleMoments(sample, request) : theoreticalMoments(solved.rule, solved.impulses, request);
  return nameMoments(decomposition ? table : { ...table, shares: undefined }, chosen.names, state.model.shocks);
}

/** Under `relative_irf`, each impulse is scaled so that its own shock moves by `size`. */
function scaledToOwnShock({ rows, cols, data }: Dense, size: number): Dense {
  return dense(
    rows,
    cols,
    data.map((value, k) => (value === 0 ? 0 : (size * value) / data[(k % cols) * (cols + 1)])),
  );
}

/** Shocks of zero variance are left out. */
function impulseResponses(state: ModelState, solved: Perturbation, chosen: Selection): Record<string, Paths> {
  const { shocks } = state.model;
  const { irf, irfShocks, relativeIrf } = state.options;
  const columns = impulsesAsInDynare(state.sigma, solved.impulses);
  const impulses = relativeIrf ? scaledToOwnShock(columns, 100) : columns;
  const responses = linearImpulseResponses(solved.rule, impulses, chosen.indices, irf);
  const active = shocks.filter(
    (name, j) => state.sigma[j * shocks.length + j] > 0 && (irfShocks.length === 0 || irfShocks.includes(name)),
  );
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
  const inLevels = perturb(state, new FirstOrderSolver(model));
  const solved = options.loglinear ? { ...inLevels, rule: inLogarithms(model, inLevels.rule) } : inLevels;
  const [paths, ...replications] = options.periods > 0 ? simulate(state, solved) : [];
  const named = (series: readonly Float64Array[]): Paths => byName(model.variables, (i) => series[i]);
  return {
    command: "stoch_simul",
    parameters: byName(model.parameters, (i) => solved.parameters[i]),
    steadyState: byName(model.variables, (i) => inLevels.rule.steadyState[i]),
    shockCovariance: byName(model.shocks, (i) => byName(model.shocks, (j) => sigma[i * model.shocks.length + j])),
    eigenvalues: listRoots(solved.roots),
    determinacy: solved.determinacy,
    rule: ruleTable(model, solved.rule),
    ...(options.moments && { moments: moments(state, solved, chosen, paths) }),
    ...(options.irf > 0 && { irfs: impulseResponses(state, solved, chosen) }),
    ...(paths && { simulation: named(paths), seed: options.seed }),
    ...(replications.length > 0 && { replications: replications.map(named) }),
    ...(options.loglinear && { loglinear: true }),
  };
}
