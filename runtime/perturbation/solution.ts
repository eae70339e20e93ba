import { BaseSolution } from "../analysis/base-solution.js";
import type { Solution } from "../analysis/solution.js";
import type { Root, Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Determinacy, Rule } from "../core/results.js";
import { allVariables } from "../core/variables.js";
import { listRows } from "../linalg/views.js";
import type { Perturbation } from "./perturb.js";
import { listRoots } from "./roots.js";
import { ruleTable } from "./rule-table.js";
import { saveSolution, type SavedSolution } from "./saved.js";
import { stateSpaceOf, type Rows, type StateSpace } from "./state-space.js";

/** To first order, y − ȳ = gy·(states(-1) − their steady state) + gu·shocks. */
export interface PerturbationSolution<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends Solution<Variable, Shock, Parameter> {
  /** By rising modulus. */
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
  /** Every term, of every order. */
  readonly rule: Rule;
  /** For a model written in states and jumps. */
  readonly stateSpace: StateSpace | undefined;
  readonly gy: Rows;
  readonly gu: Rows;
  /** The rows of `gy` and `gu`: declared variables, then auxiliary ones. */
  readonly variables: readonly string[];
  /** The columns of `gy`. */
  readonly states: readonly string[];
  /** The columns of `gu`. */
  readonly shocks: readonly Shock[];
  /** The solution as plain data, for `JSON.stringify` or `postMessage`. `loadSolution` reads it. */
  toJSON(): SavedSolution;
}

export class NamedSolution<Variable extends string, Shock extends string, Parameter extends string>
  extends BaseSolution<Variable, Shock, Parameter>
  implements PerturbationSolution<Variable, Shock, Parameter>
{
  readonly determinacy: Determinacy;
  readonly #model: Model<Variable, Shock, Parameter>;
  readonly #solved: Perturbation;
  readonly #views: {
    eigenvalues?: Root[];
    rule?: Rule;
    stateSpace?: StateSpace;
    gy?: Rows;
    gu?: Rows;
    variables?: string[];
    states?: string[];
  } = {};

  constructor(model: Model<Variable, Shock, Parameter>, solved: Perturbation, warn: Warn) {
    super(model, solved, warn);
    this.determinacy = solved.determinacy;
    this.#model = model;
    this.#solved = solved;
  }

  get eigenvalues(): readonly Root[] {
    return (this.#views.eigenvalues ??= listRoots(this.#solved.roots()));
  }

  get rule(): Rule {
    return (this.#views.rule ??= ruleTable(this.#model, this.#solved.dynamics));
  }

  get stateSpace(): StateSpace | undefined {
    const { stateSplit } = this.#model;
    return (this.#views.stateSpace ??= stateSplit && stateSpaceOf(this.#model, stateSplit, this.#solved.dynamics));
  }

  get gy(): Rows {
    return (this.#views.gy ??= listRows(this.#solved.dynamics.linear.g, 0, this.states.length));
  }

  get gu(): Rows {
    return (this.#views.gu ??= listRows(this.#solved.dynamics.linear.g, this.states.length));
  }

  get variables(): readonly string[] {
    return (this.#views.variables ??= allVariables(this.#model));
  }

  get states(): readonly string[] {
    return (this.#views.states ??= this.#solved.dynamics.linear.states.map((index) => this.variables[index]));
  }

  get shocks(): readonly Shock[] {
    return this.#model.shocks;
  }

  toJSON(): SavedSolution {
    return saveSolution(this.#model, this.#solved);
  }
}
