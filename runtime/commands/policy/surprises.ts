import { randomInnovations } from "../../analysis/innovations.js";
import { requireRoom } from "../../analysis/series.js";
import { shockFactor } from "../../analysis/shock-factor.js";
import { SaddlepathError } from "../../core/errors.js";
import { optionsOf } from "../../core/options.js";
import type { Foresight } from "../../core/results.js";
import { followExtendedPath, followNews } from "../../foresight/surprises.js";
import { dense, type Dense } from "../../linalg/matrix.js";
import type { Scenario } from "../../state/scenario.js";
import type { ModelState } from "../../state/state.js";
import type { Run } from "../run.js";
import { stochSimulOptions } from "../stoch-simul-options.js";

export interface SurpriseOptions {
  /** Of each simulation along an extended path. */
  readonly solverPeriods: number;
  readonly keepsLength: boolean;
}

export const SURPRISE_DEFAULTS: SurpriseOptions = { solverPeriods: 200, keepsLength: false };

export interface ExtendedPathStep extends Foresight {
  readonly command: "extended_path";
  readonly seed: number;
}

/** It ends in the steady state, and starts there unless the file gives a history. */
export function scenarioAround(state: ModelState, periods: number): Scenario {
  const { y, x } = state.findSteadyState();
  const [terminal, zero] = [1, 0].map((share) => ({
    y: y.map((level) => share * level),
    x: x.map((level) => share * level),
  }));
  if (state.history) state.model.static.fillAuxiliaries?.(zero.y, zero.x, state.p);
  return { periods, terminal, initial: state.history ? zero : terminal, history: state.history ?? [], shockPaths: [] };
}

export function drawShocks({ model, sigma, sigmaAt }: ModelState, periods: number, seed: number): Dense {
  requireRoom(model.shocks.length, periods, "periods");
  const draws = dense(periods, model.shocks.length);
  randomInnovations(shockFactor(model.shocks, sigma, sigmaAt), seed)(draws);
  return draws;
}

function keep(run: Run, { paths, shockPaths, firstPeriod }: Foresight, scenario?: Scenario): void {
  run.simulation = { paths: { ...paths, ...shockPaths }, firstPeriod, scenario };
}

export function runExtendedPath(run: Run, { periods }: { readonly periods: number }): void {
  const { state } = run;
  const { seed } = stochSimulOptions(state);
  const length = Number(run.fixedOptions.periods ?? periods);
  if (state.shockPaths.length > 0)
    state.warn(
      "shocks-ignored",
      "As in Dynare, extended_path draws its shocks, and leaves out those given by period.",
      { at: state.shockPaths[0].at },
    );
  const scenario = scenarioAround(state, optionsOf(SURPRISE_DEFAULTS, state.options).solverPeriods);
  const found = followExtendedPath(state, scenario, drawShocks(state, length, seed));
  keep(run, found);
  run.give({ command: "extended_path", ...found, seed });
}

export function runExpectationErrors(run: Run): void {
  const { state } = run;
  const { scenario, plans } = state;
  if (!scenario || !plans?.expectationErrors)
    throw new SaddlepathError(
      "invalid-value",
      "perfect_foresight_with_expectation_errors_setup must come before the solver.",
    );
  const found = followNews(
    state,
    scenario,
    plans.expectationErrors,
    optionsOf(SURPRISE_DEFAULTS, state.options).keepsLength,
  );
  keep(run, found, scenario);
  run.give({
    command: "simul",
    ...found,
    learntIn: [...new Set(plans.expectationErrors.map(({ learntIn }) => learntIn!))].sort((a, b) => a - b),
  });
}
