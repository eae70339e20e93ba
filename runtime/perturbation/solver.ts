import { requireInteger, requireModel, requireNumber, requireObject, requireOptions } from "../core/arguments.js";
import { SaddlepathError, isUnsolvable } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Determinacy } from "../core/results.js";
import { warnerFor, type WarningOption } from "../core/warnings.js";
import { ModelState, type Overrides, type ParameterValues } from "../state/state.js";
import { STEADY_OPTION_NAMES, readSteadyOptions, type SteadyStateOptions } from "../state/steady-options.js";
import { warnOfBlindSpots } from "./blind-spots.js";
import { readPersistence } from "./markov.js";
import { perturbationOptions } from "./options.js";
import { Perturber, pointToPerturb } from "./perturb.js";
import { NamedSolution, type PerturbationSolution } from "./solution.js";

/** The options of `createSolver`. */
export interface SolverOptions<Variable extends string = string> extends SteadyStateOptions<Variable>, WarningOption {
  /** The order of the approximation; 1 by default. */
  readonly order?: number;
  /** Roots below this modulus are stable. By default it is the file's `qz_criterium`, or 1 + 1e-6. */
  readonly cutoff?: number;
  /** The shocks' third moments, for order 3: q rows of q² numbers, where row i holds E[uᵢ·(u ⊗ u)]. */
  readonly skewness?: readonly ArrayLike<number>[];
  /** P in u = P·u(-1) + ε, for order 1: q rows of q numbers. The file's covariance matrix is then that of ε. */
  readonly persistence?: readonly ArrayLike<number>[];
}

/** The verdict "unsolvable" is for a model with no steady state, a singular one, or one with a parameter that is NaN; `error` tells which. */
export type DeterminacyCheck = Determinacy | { readonly verdict: "unsolvable"; readonly error: SaddlepathError };

/** Solves one model by perturbation, at any values of its parameters. */
export interface Solver<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  /** Solves at the file's values, except for those given. The solution stays valid after later calls. */
  solve(overrides?: ParameterValues<Parameter, Shock>): PerturbationSolution<Variable, Shock, Parameter>;
  /** Whether the model has one stable solution at these values. It throws only for a wrong call or a wrong file. */
  determinacy(overrides?: ParameterValues<Parameter, Shock>): DeterminacyCheck;
}

/** A perturbation solver. It owns its workspace: make it once, and solve as often as needed. */
export function createSolver<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SolverOptions<NoInfer<Variable>> = {},
): Solver<Variable, Shock, Parameter> {
  requireModel(model);
  requireOptions(
    options,
    ["order", "cutoff", "skewness", "persistence", "onWarning", ...STEADY_OPTION_NAMES],
    "createSolver",
  );
  const order = requireInteger(options.order ?? 1, "order", 1);
  const state = new ModelState(model, warnerFor(options), {
    ...readSteadyOptions(options, model),
    options: options.cutoff === undefined ? {} : { qzCriterium: requireNumber(options.cutoff, "cutoff", 0) },
  });
  if (options.skewness && order < 3)
    throw new SaddlepathError("invalid-argument", "Third moments first matter at order 3.", {
      hint: "Give { order: 3 }.",
    });
  const perturber = new Perturber(model, order);
  const shockLaw = {
    thirdMoments: options.skewness && perturber.higher?.readSkewness(options.skewness),
    persistence: options.persistence && readPersistence(options.persistence, model.shocks.length, order),
  };
  warnOfBlindSpots(model, state.warn);
  const load = (overrides: Overrides | undefined): void => {
    if (overrides !== undefined) requireObject(overrides, "The parameters");
    state.loadDefaults(overrides);
  };
  return {
    solve(overrides) {
      load(overrides);
      return new NamedSolution(model, perturber.solve(state, shockLaw), state.warn);
    },
    determinacy(overrides) {
      try {
        load(overrides);
        return perturber.firstOrder.solve(pointToPerturb(state), perturbationOptions(state).qzCriterium, false)
          .determinacy;
      } catch (error) {
        if (isUnsolvable(error)) return { verdict: "unsolvable", error };
        throw error;
      }
    },
  };
}
