import { requireInteger, requireObject, requireOptions } from "../analysis/arguments.js";
import type { Model } from "../model.js";
import { ModelState } from "../program/state.js";
import { Perturber } from "./perturb.js";
import { readSkewness } from "./skewness.js";
import { NamedSolution, type PerturbationSolution } from "./solution.js";

export interface SolverOptions {
  /** The order of the approximation; 1 by default. */
  readonly order?: number;
  /** The shocks' third moments, for order 3: q rows of q² numbers, where row i holds E[uᵢ·(u ⊗ u)]. */
  readonly skewness?: readonly ArrayLike<number>[];
}

export interface Solver<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  /** Solves at the file's values, except for those given. The solution stays valid after later calls. */
  solve(overrides?: Readonly<Partial<Record<Parameter, number>>>): PerturbationSolution<Variable, Shock, Parameter>;
}

/** A perturbation solver. It owns its workspace: make it once, and solve as often as needed. */
export function createSolver<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SolverOptions = {},
): Solver<Variable, Shock, Parameter> {
  requireObject(model, "The model");
  requireOptions(options, ["order", "skewness"], "createSolver");
  const state = new ModelState(model);
  const order = requireInteger(options.order ?? 1, "order", 1);
  const thirdMoments = options.skewness && readSkewness(options.skewness, model.shocks.length, order);
  const perturber = new Perturber(model, order);
  return {
    solve(overrides) {
      if (overrides !== undefined) requireObject(overrides, "The parameters of solve");
      state.loadDefaults(overrides);
      return new NamedSolution(model, perturber.solve(state, thirdMoments));
    },
  };
}
