import { BaseSolution, type Solved } from "../analysis/base-solution.js";
import { shockFactor } from "../analysis/shock-factor.js";
import type { ImpulseOptions, MomentOptions, SimulationOptions, Solution } from "../analysis/solution.js";
import { requireNumber } from "../core/arguments.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Moments, Paths, Values } from "../core/results.js";
import type { EulerErrors } from "./accuracy.js";
import { upTo } from "./basis.js";
import { byState, type Domain } from "./economy.js";
import type { Grid } from "./grid.js";
import type { ProjectionLaw } from "./law.js";
import type { SavedProjection } from "./saved.js";
import { drift, unlinked } from "./states.js";

/** In levels. `jumps` has every declared variable that is not a state; `nextStates` is before the next innovations. */
export interface PolicyAt {
  readonly states: Values;
  readonly jumps: Values;
  readonly nextStates: Values;
}

/** Its moments come from a simulation: of 20,000 periods, unless `periods` says otherwise. */
export interface ProjectionSolution<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends Solution<Variable, Shock, Parameter> {
  /** The method, with its degree, nodes or layer. */
  readonly scheme: Grid;
  readonly states: readonly string[];
  readonly domain: Domain;
  /** The states at each node. */
  readonly grid: readonly Float64Array[];
  /** The nodes along each state, where the grid is their product: not for Smolyak. The last state runs fastest. */
  readonly nodes: readonly Float64Array[] | undefined;
  /** Each variable's value at each node. For a state of a SolveDSGE model, it is next period's value. */
  readonly variables: Paths<Variable>;
  /** The same variables' coefficients on the terms of `multiIndex`; not for piecewise linear. */
  readonly weights: Paths<Variable> | undefined;
  /** Each term's Chebyshev degree in each state, with the domain mapped to [-1, 1]. */
  readonly multiIndex: readonly (readonly number[])[] | undefined;
  /** The covariance matrix of the shocks; absent in a deterministic model. */
  readonly sigma: readonly (readonly number[])[] | undefined;
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
  /** A state that is not given is at its steady state. */
  policy(states?: Readonly<Partial<Record<string, number>>>): PolicyAt;
  /** What `JSON.stringify` writes, and `loadProjection` reads. */
  toJSON(): SavedProjection;
}

export function solvedBy(law: ProjectionLaw): Solved {
  const { parameters, steadyState, shocks, sigma, burnIn } = law.saved;
  return {
    parameters: Float64Array.from(Object.values(parameters), (value) => value ?? NaN),
    steadyState: Float64Array.from(steadyState),
    dynamics: law.dynamics,
    impulses: shockFactor(shocks, Float64Array.from(sigma.flat()), undefined),
    sigma: Float64Array.from(sigma.flat()),
    pruning: false,
    burnIn,
  };
}

export function steadyStates({ states, steadyState }: SavedProjection): Float64Array {
  const n = steadyState.length;
  return Float64Array.from(states, ({ column, constant }) => (column < 3 * n ? steadyState[column % n] : constant));
}

export function policyAt(law: ProjectionLaw, given: Readonly<Partial<Record<string, number>>>): PolicyAt {
  const { states, variables } = law.saved;
  const names = states.map(({ name }) => name);
  const levels = byState(given, "states", names);
  const at = steadyStates(law.saved).map((steady, j) => requireNumber(levels[j] ?? steady, names[j]));
  const all = new Float64Array(variables.length);
  law.levels(at, all);
  const next = states.map((state) => unlinked(state, drift(state, all)));
  if (![...all, ...next].every(Number.isFinite))
    throw new SaddlepathError("invalid-argument", "The policies cannot be evaluated so far outside the domain.");
  const jumps = upTo(law.variableCount).filter((i) => !names.includes(variables[i]));
  return {
    states: byName(names, (j) => at[j]),
    jumps: Object.fromEntries(jumps.map((i) => [variables[i], all[i]])),
    nextStates: byName(names, (j) => next[j]),
  };
}

export class NamedProjection<Variable extends string, Shock extends string, Parameter extends string>
  extends BaseSolution<Variable, Shock, Parameter>
  implements ProjectionSolution<Variable, Shock, Parameter>
{
  readonly scheme: Grid;
  readonly states: readonly string[];
  readonly domain: Domain;
  readonly nodes: ProjectionSolution["nodes"];
  readonly variables: Paths<Variable>;
  readonly weights: Paths<Variable> | undefined;
  readonly multiIndex: ProjectionSolution["multiIndex"];
  readonly sigma: ProjectionSolution["sigma"];
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
  readonly #law: ProjectionLaw;
  readonly #warn: Warn;

  constructor(model: Model<Variable, Shock, Parameter>, law: ProjectionLaw, warn: Warn) {
    super(model, solvedBy(law), warn);
    const { saved, basis, weights } = law;
    const shown = (i: number): number => model.stateSplit?.states.find(({ variable }) => variable === i)?.carrier ?? i;
    this.#law = law;
    this.#warn = warn;
    this.scheme = saved.grid;
    this.states = saved.states.map(({ name }) => name);
    this.domain = byName(this.states, (j) => saved.domain[j]);
    this.nodes = basis.axes;
    this.variables = byName(model.variables, (i) => Float64Array.from(saved.values[shown(i)]));
    this.multiIndex = basis.terms;
    this.weights =
      basis.terms &&
      byName(model.variables, (i) =>
        Float64Array.from(basis.terms!, (_, t) => weights.data[t * weights.cols + shown(i)]),
      );
    this.sigma = saved.shocks.length > 0 ? saved.sigma : undefined;
    this.iterations = saved.iterations;
    this.eulerErrors = saved.eulerErrors;
  }

  get grid(): readonly Float64Array[] {
    const { rows, cols, data } = this.#law.basis.grid;
    return upTo(rows).map((node) => data.slice(node * cols, (node + 1) * cols));
  }

  policy(states: Readonly<Partial<Record<string, number>>> = {}): PolicyAt {
    return policyAt(this.#law, states);
  }

  toJSON(): SavedProjection {
    return this.#law.saved;
  }

  override simulate(options: SimulationOptions<Variable, Shock>): Paths<Variable> {
    return this.#law.watching(this.#warn, () => super.simulate(options));
  }

  override irf(shock: Shock, options?: ImpulseOptions<Variable>): Paths<Variable> {
    return this.#law.watching(this.#warn, () => super.irf(shock, options));
  }

  override impulses(shock: Shock, options?: ImpulseOptions): { positive: Paths<Variable>; negative: Paths<Variable> } {
    return this.#law.watching(this.#warn, () => super.impulses(shock, options));
  }

  override moments<Chosen extends Variable = Variable>(options?: MomentOptions<Chosen>): Moments<Chosen, Shock> {
    return this.#law.watching(this.#warn, () => super.moments(options));
  }
}
