// What `stoch_simul` computes from a solved model, under the options in force.

import { covarianceByName, type Solved } from "../analysis/base-solution.js";
import { randomInnovations } from "../analysis/innovations.js";
import { impulsesAsInDynare } from "../analysis/shock-factor.js";
import { SaddlepathError, warnOfFailure } from "../core/errors.js";
import { byName } from "../core/names.js";
import type { Moments, Paths, Values } from "../core/results.js";
import { dense } from "../linalg/matrix.js";
import type { ModelState } from "../state/state.js";
import { reportedMoments } from "./moments.js";
import { simulateSeries, simulatedShocks, unlessExplosive, type AnySolved, type Chosen } from "./simulations.js";
import { multipliersIn } from "./steady.js";
import { stochSimulOptions, type StochSimulOptions } from "./stoch-simul-options.js";

/** What a stochastic solution of either kind reports. */
export interface StochasticStep {
  readonly parameters: Values;
  readonly steadyState: Values;
  /** The steady state of a planner's. */
  readonly multipliers?: Values;
  readonly shockCovariance: Readonly<Record<string, Values>>;
  readonly moments?: Moments;
  /** Shock → variable → deviations, from the period of impact. */
  readonly irfs?: Readonly<Record<string, Paths>>;
  /** Shock → the size of the impulse behind its responses, and of those that correlated shocks get with it. */
  readonly impulses?: Readonly<Record<string, Values>>;
  /** Levels of every declared variable in periods 1 to `periods`, the dropped ones included. */
  readonly simulation?: Paths;
  /** The shocks in the same periods. */
  readonly shockPaths?: Paths;
  /** The series after the first, where `simul_replic` asks for several. */
  readonly replications?: readonly Paths[];
  /** True if all but `steadyState` is of the variables' logarithms. */
  readonly loglinear?: boolean;
  /** The seed behind any random draws in this step. */
  readonly seed?: number;
}

export type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

export function describeSolved({ model, sigma }: ModelState, { parameters, steadyState }: Solved): StochasticStep {
  return {
    parameters: byName(model.parameters, (i) => parameters[i]),
    steadyState: byName(model.variables, (i) => steadyState[i]),
    ...multipliersIn(model, steadyState),
    shockCovariance: covarianceByName(model.shocks, sigma),
  };
}

/** Adds the simulation, the moments and the impulse responses one by one, so that a failure leaves the earlier ones. */
export function addOutcomes(
  step: Writable<StochasticStep>,
  state: ModelState,
  solved: AnySolved,
  chosen: Chosen,
): void {
  const { model } = state;
  const options = stochSimulOptions(state);
  const isGlobal = solved.dynamics.order === undefined;
  const named = (series: readonly Float64Array[]): Paths => byName(model.variables, (i) => series[i]);
  const [paths, ...replications] =
    options.periods > 0 ? simulateSeries(state, solved, options.periods, options.simulReplic) : [];
  if (paths) [step.simulation, step.shockPaths] = [named(paths), simulatedShocks(state, solved)];
  if (replications.length > 0) step.replications = replications.map(named);
  if (paths || (options.irf > 0 && (isGlobal || solved.dynamics.higher))) step.seed = options.seed;
  warnOfStillShocks(state, options);
  const found =
    options.moments && (paths ? hasSample(state, options) : !isGlobal) && reportedMoments(state, solved, chosen, paths);
  if (found) step.moments = found;
  if (options.irf === 0) return;
  step.irfs = impulseResponses(state, solved, chosen);
  const impulseIn = impulsesOf(state, solved);
  const sizes = (shock: string): Values =>
    Object.fromEntries(
      [...impulseIn(model.shocks.indexOf(shock))].flatMap((size, i) => (size === 0 ? [] : [[model.shocks[i], size]])),
    );
  step.impulses = Object.fromEntries(Object.keys(step.irfs).map((shock) => [shock, sizes(shock)]));
}

/** What every shock does in the impulse that is named after shock j. */
function impulsesOf(
  state: Pick<ModelState, "options" | "sigma">,
  solved: Pick<AnySolved, "dynamics" | "impulses">,
): (j: number) => Float64Array {
  const { data: columns, rows: q } = impulsesAsInDynare(state.sigma, solved.impulses);
  const { order, higher } = solved.dynamics;
  const { relativeIrf } = stochSimulOptions(state);
  return (j) => {
    // Under `relative_irf` an impulse is scaled so that its own shock moves by a fixed amount.
    const scale = relativeIrf ? (order !== undefined && !higher ? 100 : 0.01) / (columns[j * (q + 1)] || 1) : 1;
    return new Float64Array(q).map((_, i) => scale * columns[i * q + j]);
  };
}

function hasSample({ warn }: ModelState, { periods, drop }: StochSimulOptions): boolean {
  if (periods > drop) return true;
  const message = `Nothing is left of a simulation of ${periods} periods once the first ${drop} are dropped, so it has no moments.`;
  warn("no-moments", message, { hint: "Raise periods, or lower drop, which is 100 by default." });
  return false;
}

/** A shock with no variance has no responses, which is worth a word if none has any, or if it was asked for by name. */
function warnOfStillShocks({ model: { shocks }, sigma, warn }: ModelState, options: StochSimulOptions): void {
  const still = shocks.filter((_, j) => sigma[j * (shocks.length + 1)] === 0);
  const isAll = still.length === shocks.length;
  const named = isAll ? still : still.filter((name) => options.irfShocks.includes(name));
  if (named.length === 0) return;
  const message = isAll
    ? "No shock has a variance, so there are no impulse responses, and every variance is 0."
    : `There is no impulse response to ${named.join(", ")}, whose variance is 0.`;
  warn("no-variance", message, { hint: `Give one in a shocks block, or with --set "stderr ${named[0]}=0.01".` });
}

/** Shocks of zero variance are left out. */
export function impulseResponses(
  state: Pick<ModelState, "model" | "options" | "sigma" | "warn" | "progress">,
  solved: Pick<AnySolved, "dynamics" | "impulses" | "steadyState">,
  chosen: Chosen,
): Record<string, Paths> {
  const { shocks } = state.model;
  const { irf, irfShocks, replic, drop, seed, pruning } = stochSimulOptions(state);
  const q = shocks.length;
  const active = shocks.flatMap((name, j) =>
    state.sigma[j * (q + 1)] > 0 && (irfShocks.length === 0 || irfShocks.includes(name)) ? [j] : [],
  );
  const impulseIn = impulsesOf(state, solved);
  const respondTo = (some: readonly number[]): [shock: string, Paths][] => {
    const impulses = dense(q, some.length);
    some.forEach((j, k) => impulseIn(j).forEach((size, i) => (impulses.data[i * some.length + k] = size)));
    const innovations = randomInnovations(solved.impulses, seed);
    const request = {
      periods: irf,
      replications: replic,
      drop,
      initial: solved.steadyState,
      innovations,
      progress: state.progress,
    };
    const responses = solved.dynamics.responses(impulses, chosen.indices, request, pruning);
    return some.map((j, k) => [shocks[j], byName(chosen.names, (i) => responses[k][i])]);
  };
  try {
    return Object.fromEntries(respondTo(active));
  } catch (error) {
    if (!(error instanceof SaddlepathError) || error.code !== "explosive-path") throw error;
    // Each shock meets the same draws alone. A mean over the runs that happen to survive would be biased, so none is given.
    const alone = active.map((j) => unlessExplosive({ warn: () => {} }, "", () => respondTo([j])));
    const lost = active.filter((_, k) => !alone[k]).map((j) => shocks[j]);
    warnOfFailure(state.warn, error, `There is no impulse response to ${lost.join(", ")}.`);
    return Object.fromEntries(alone.flatMap((entries) => entries ?? []));
  }
}
