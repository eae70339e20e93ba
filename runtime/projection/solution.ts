import { BaseSolution, type Solved } from "../analysis/base-solution.js";
import type { ImpulseOptions, MomentOptions, SimulationOptions, Solution } from "../analysis/solution.js";
import { requireNumber } from "../core/arguments.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Moments, Paths, Values } from "../core/results.js";
import type { EulerErrors } from "./accuracy.js";
import { upTo } from "./basis.js";
import { byState, type Domain } from "./economy.js";
import { weightsOf } from "./fitting.js";
import { type Axes, isTurned, Placer } from "./frame.js";
import type { Grid } from "./grid.js";
import { dynamicsOf, type ProjectionLaw } from "./law.js";
import type { SavedProjection } from "./saved.js";
import { drift, steadyInputs, unlinked } from "./states.js";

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
  /** Over the domain; and on a simulated path, where there are shocks. */
  readonly eulerErrors: EulerErrors;
  readonly pathErrors: EulerErrors | undefined;
  /** Present if the domain is turned to fit the economy's path. `multiIndex` is then in these coordinates. */
  readonly axes: Axes | undefined;
  /** The variables that are fitted in logarithms. Their `weights` are those of the logarithm. */
  readonly logarithms: readonly string[];
  /** The variables that nothing else reads. They are computed from their own equations. */
  readonly followers: readonly string[];
  /** A state that is not given is at its steady state. The first call outside the domain warns. */
  policy(states?: Readonly<Partial<Record<string, number>>>): PolicyAt;
  /** What `JSON.stringify` writes, and `loadProjection` reads. */
  toJSON(): SavedProjection;
}

export function solvedBy(law: ProjectionLaw): Solved {
  const { point, impulses } = law.economy;
  const { sigma, burnIn } = law.saved;
  return {
    parameters: point.p,
    steadyState: point.y,
    dynamics: dynamicsOf(law, law.saved, point.y),
    impulses,
    sigma: Float64Array.from(sigma.flat()),
    pruning: false,
    burnIn,
  };
}

/** The lags that only followers read may be given too. */
export function policyAt(law: ProjectionLaw, given: Readonly<Partial<Record<string, number>>>): PolicyAt {
  const {
    inputs,
    economy: { model, point, unknowns },
    saved: { states },
  } = law;
  const [inputNames, names] = [inputs, states].map((list) => list.map(({ name }) => name));
  const levels = byState(given, "states", inputNames);
  const at = steadyInputs(inputs, point.y).map((steady, j) => requireNumber(levels[j] ?? steady, inputNames[j]));
  const all = law.allAt(at);
  const next = inputs.map((input) => unlinked(input, drift(input, all)));
  if (![...unknowns.map((i) => all[i]), ...next.slice(0, states.length)].every(Number.isFinite))
    throw new SaddlepathError("invalid-argument", "The policies cannot be evaluated so far outside the domain.");
  const jumps = upTo(model.variables.length).filter((i) => !names.includes(model.variables[i]));
  return {
    states: byName(inputNames, (j) => at[j]),
    jumps: Object.fromEntries(jumps.map((i) => [model.variables[i], all[i]])),
    nextStates: byName(inputNames, (j) => next[j]),
  };
}

/** Whether it warned. */
export function warnIfOutside({ saved }: ProjectionLaw, { states: at }: PolicyAt, warn: Warn): boolean {
  const names = saved.states.map(({ name }) => name);
  if (new Placer(saved).distance(Float64Array.from(names, (name) => at[name])) <= 1 + Number.EPSILON ** 0.5)
    return false;
  const place = names.map((name) => `${name} = ${at[name]}`).join(", ");
  warn("outside-domain", `At ${place}, outside the domain, the policies are extrapolated.`, {
    hint: isTurned(saved.axes)
      ? "The grid is turned to fit the states that the economy visits together, and leaves out the corners of their ranges. Give --domain to solve on a box."
      : undefined,
  });
  return true;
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
  readonly pathErrors: EulerErrors | undefined;
  readonly axes: Axes | undefined;
  readonly logarithms: readonly string[];
  readonly followers: readonly string[];
  readonly #law: ProjectionLaw;
  readonly #warn: Warn;
  #hasWarned = false;

  constructor(model: Model<Variable, Shock, Parameter>, law: ProjectionLaw, warn: Warn) {
    super(model, solvedBy(law), warn);
    const { saved, basis } = law;
    const all = upTo(saved.variables.length);
    const weights = weightsOf(law.economy, basis, law.valuesOf(all), all);
    const shown = (i: number): number => model.stateSplit?.states.find(({ variable }) => variable === i)?.carrier ?? i;
    this.#law = law;
    this.#warn = warn;
    this.scheme = saved.grid;
    this.states = saved.states.map(({ name }) => name);
    this.domain = byName(this.states, (j) => saved.domain[j]);
    this.nodes = basis.axes;
    this.variables = byName(model.variables, (i) => Float64Array.from(saved.values[shown(i)], (value) => value ?? NaN));
    this.multiIndex = basis.terms;
    this.weights =
      basis.terms &&
      byName(model.variables, (i) =>
        Float64Array.from(basis.terms!, (_, t) => weights.data[t * weights.cols + shown(i)]),
      );
    this.sigma = saved.shocks.length > 0 ? saved.sigma : undefined;
    this.iterations = saved.iterations;
    this.eulerErrors = saved.eulerErrors;
    this.pathErrors = saved.pathErrors;
    this.axes = saved.axes;
    this.logarithms = model.variables.filter((_, i) => saved.logarithms?.includes(shown(i)));
    this.followers = saved.followers?.map(([, variable]) => saved.variables[variable]) ?? [];
  }

  override get steadyState(): Values<Variable> {
    const { hasSteadyState = true } = this.#law.saved;
    return hasSteadyState ? super.steadyState : byName(Object.keys(super.steadyState) as Variable[], () => NaN);
  }

  get grid(): readonly Float64Array[] {
    const { rows, cols, data } = this.#law.basis.grid;
    return upTo(rows).map((node) => data.slice(node * cols, (node + 1) * cols));
  }

  policy(states: Readonly<Partial<Record<string, number>>> = {}): PolicyAt {
    const found = policyAt(this.#law, states);
    if (!this.#hasWarned) this.#hasWarned = warnIfOutside(this.#law, found, this.#warn);
    return found;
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
