import { requireInteger, requireNumber, requireObject, requireOptions } from "../analysis/arguments.js";
import { EXIT_CODES, SaddlepathError } from "../errors.js";
import type { Model } from "../model.js";
import { ModelState } from "../program/state.js";
import { STEADY_OPTION_NAMES, readSteadyOptions, type SteadyStateOptions } from "../program/steady-options.js";
import type { Determinacy } from "../results.js";
import { readPersistence } from "./markov.js";
import { Perturber } from "./perturb.js";
import { readSkewness } from "./skewness.js";
import { NamedSolution, type PerturbationSolution } from "./solution.js";

export interface SolverOptions<Variable extends string = string> extends SteadyStateOptions<Variable> {
  /** The order of the approximation; 1 by default. */
  readonly order?: number;
  /** Roots below this modulus are stable. By default it is the file's `qz_criterium`, or 1 + 1e-6. */
  readonly cutoff?: number;
  /** The shocks' third moments, for order 3: q rows of q² numbers, where row i holds E[uᵢ·(u ⊗ u)]. */
  readonly skewness?: readonly ArrayLike<number>[];
  /** P in u = P·u(-1) + ε, for order 1: q rows of q numbers. The file's covariance matrix is then that of ε. */
  readonly persistence?: readonly ArrayLike<number>[];
}

/** The verdict "unsolvable" is for a model with no steady state, or a singular one; `error` tells which. */
export type DeterminacyCheck = Determinacy | { readonly verdict: "unsolvable"; readonly error: SaddlepathError };

export interface Solver<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  /** Solves at the file's values, except for those given. The solution stays valid after later calls. */
  solve(overrides?: Readonly<Partial<Record<Parameter, number>>>): PerturbationSolution<Variable, Shock, Parameter>;
  /** Whether the model has one stable solution at these values. It throws only for a wrong call or a wrong file. */
  determinacy(overrides?: Readonly<Partial<Record<Parameter, number>>>): DeterminacyCheck;
}

/** A perturbation solver. It owns its workspace: make it once, and solve as often as needed. */
export function createSolver<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SolverOptions<NoInfer<Variable>> = {},
): Solver<Variable, Shock, Parameter> {
  requireObject(model, "The model");
  requireOptions(options, ["order", "cutoff", "skewness", "persistence", ...STEADY_OPTION_NAMES], "createSolver");
  const order = requireInteger(options.order ?? 1, "order", 1);
  const state = new ModelState(model, undefined, {
    ...readSteadyOptions(options, model),
    options: options.cutoff === undefined ? {} : { qzCriterium: requireNumber(options.cutoff, "cutoff", 0) },
  });
  const shockLaw = {
    thirdMoments: options.skewness && readSkewness(options.skewness, model.shocks.length, order),
    persistence: options.persistence && readPersistence(options.persistence, model.shocks.length, order),
  };
  const perturber = new Perturber(model, order);
  const load = (overrides: Parameters<Solver["solve"]>[0]): void => {
    if (overrides !== undefined) requireObject(overrides, "The parameters");
    state.loadDefaults(overrides);
  };
  return {
    solve(overrides) {
      load(overrides);
      return new NamedSolution(model, perturber.solve(state, shockLaw));
    },
    determinacy(overrides) {
      try {
        load(overrides);
        return perturber.firstOrder.solve(state.findSteadyState(), state.options.qzCriterium, false).determinacy;
      } catch (error) {
        if (error instanceof SaddlepathError && EXIT_CODES[error.code] === EXIT_CODES["steady-state"])
          return { verdict: "unsolvable", error };
        throw error;
      }
    },
  };
}
