import { SaddlepathError, isUnsolvable, warnOfFailure, type Root } from "../core/errors.js";
import type { Determinacy, Rule } from "../core/results.js";
import { unknownCount } from "../core/variables.js";
import { LinearApproximation } from "../perturbation/approximation.js";
import { warnOfBlindSpots } from "../perturbation/blind-spots.js";
import { inLogarithms } from "../perturbation/loglinear.js";
import { Perturber, isLinear, type Perturbation } from "../perturbation/perturb.js";
import { listRoots } from "../perturbation/roots.js";
import { ruleTable } from "../perturbation/rule-table.js";
import { stateSpaceOf, type StateSpace } from "../perturbation/state-space.js";
import type { ModelState } from "../state/state.js";
import { infoCode } from "./left-results.js";
import { addOutcomes, describeSolved, type StochasticStep, type Writable } from "./outcomes.js";
import type { ProjectionStep } from "./projection.js";
import type { Listed, Run } from "./run.js";
import { selectVariables } from "./simulations.js";
import { stochSimulOptions } from "./stoch-simul-options.js";

export interface StochSimulStep extends StochasticStep {
  readonly command: "stoch_simul";
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
  readonly order: number;
  /** A model written in states and jumps has `stateSpace` in place of `rule`. */
  readonly rule?: Rule;
  readonly stateSpace?: StateSpace;
}

function warnOfShockLevels({ model, x, warn }: ModelState): void {
  const moved = model.shocks.filter((_, j) => x[j] !== 0);
  if (moved.length === 0) return;
  warn(
    "differs-from-dynare",
    `The rule is taken around the level that initval gives ${moved.join(", ")}. From its first solve at order 3 on, Dynare 5 takes it around 0, so its numbers can differ.`,
  );
}

/** The two are one, except under `loglinear`. */
export interface SolvedRule {
  readonly inLevels: Perturbation;
  readonly solved: Perturbation;
}

/** At the order in force, unless one is given. */
export function solveRule(
  state: ModelState,
  order = stochSimulOptions(state).order,
  perturberAt = (own: number): Perturber => new Perturber(state.model, own, true),
): SolvedRule {
  const { model } = state;
  const options = stochSimulOptions(state);
  // A rule in logarithms is not linear even where the model is, so there Dynare's fall back to order 1 shows.
  const perturber = perturberAt(options.loglinear && isLinear(model) ? 1 : order);
  if (options.loglinear && perturber.order > 1) {
    throw new SaddlepathError("unsupported", "loglinear is defined at order 1 only.", {
      hint: "Give order=1, or declare the variables with var(log).",
    });
  }
  warnOfBlindSpots(model, state.warn);
  const inLevels = perturber.solve(state);
  if (inLevels.dynamics.order === 3 && inLevels.dynamics.higher) warnOfShockLevels(state);
  if (!options.loglinear) return { inLevels, solved: inLevels };
  const rule = inLogarithms(model, inLevels.dynamics.linear);
  return {
    inLevels,
    solved: {
      ...inLevels,
      steadyState: rule.steadyState,
      dynamics: new LinearApproximation(rule, unknownCount(model)),
    },
  };
}

/** Once the model is solved, `report` gets the step with all that was computed, even if a later part then fails. */
function perturbationStep(run: Run, variables: readonly string[], report: (step: StochSimulStep) => void): void {
  const { state } = run;
  const { model } = state;
  const options = stochSimulOptions(state);
  const chosen = selectVariables(state, variables);
  let inLevels: Perturbation, solved: Perturbation;
  try {
    ({ inLevels, solved } = run.perturbation = solveRule(state));
  } catch (error) {
    // noprint is how a file says that it loops over parameters, of which some may have no solution.
    if (options.print || !isUnsolvable(error)) throw error;
    run.info = infoCode(error);
    return warnOfFailure(
      state.warn,
      error,
      "This stoch_simul gives no results. As in Dynare under noprint, the run goes on.",
    );
  }
  const step: Writable<StochSimulStep> = {
    command: "stoch_simul",
    ...describeSolved(state, inLevels),
    eigenvalues: listRoots(solved.roots()),
    determinacy: solved.determinacy,
    order: solved.dynamics.order,
    ...(model.stateSplit
      ? { stateSpace: stateSpaceOf(model, model.stateSplit, solved.dynamics) }
      : { rule: ruleTable(model, solved.dynamics) }),
    ...(options.loglinear && { loglinear: true }),
  };
  try {
    addOutcomes(step, state, solved, chosen);
  } finally {
    report(step);
  }
}

/** The listed variables narrow the moments and the impulse responses. */
export function runStochSimul(run: Run, { names }: Listed): void {
  const report = (step: StochSimulStep | ProjectionStep): void => {
    if (step.simulation) run.simulation = { paths: { ...step.simulation, ...step.shockPaths }, firstPeriod: 1 };
    [run.solved, run.info] = [step, 0];
    run.give(step, names);
  };
  if (run.projection) run.projection(run.state, names, report);
  else perturbationStep(run, names, report);
}

/** Dynare's `resol`: the rule alone, for MATLAB code to read. A model with no solution only sets `info`. */
export function runResol(run: Run): void {
  try {
    const { inLevels, solved } = (run.perturbation = solveRule(run.state));
    run.solved = {
      ...run.solved,
      ...describeSolved(run.state, inLevels),
      rule: ruleTable(run.state.model, solved.dynamics),
    };
    run.info = 0;
  } catch (error) {
    if (!isUnsolvable(error)) throw error;
    run.info = infoCode(error);
  }
}
