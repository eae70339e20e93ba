import { Matrix } from "ml-matrix";
import { linearImpulseResponses } from "../analysis/impulse-responses.js";
import { LinearMotion } from "../analysis/linear-motion.js";
import { nameMoments } from "../analysis/moment-table.js";
import { readImpulseOptions, readMomentOptions, readSimulationOptions } from "../analysis/requests.js";
import { simulatePaths } from "../analysis/simulation.js";
import type { ImpulseOptions, MomentOptions, SimulationOptions, Solution } from "../analysis/solution.js";
import { theoreticalMoments } from "../analysis/theoretical-moments.js";
import type { Root } from "../errors.js";
import { dense } from "../linalg/matrix.js";
import type { Model } from "../model.js";
import { byName, indexOfName } from "../names.js";
import type { Determinacy, Moments, Paths, Rule, Values } from "../results.js";
import { allVariables } from "./indices.js";
import type { Perturbation } from "./perturb.js";
import { listRoots } from "./roots.js";
import { ruleTable } from "./rule-table.js";

/** To first order, y − ȳ = gy·(states(-1) − their steady state) + gu·shocks. */
export interface PerturbationSolution<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends Solution<Variable, Shock, Parameter> {
  /** By rising modulus. */
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
  readonly rule: Rule;
  readonly gy: Matrix;
  readonly gu: Matrix;
  /** The rows of `gy` and `gu`: declared variables, then auxiliary ones. */
  readonly variables: readonly string[];
  /** The columns of `gy`. */
  readonly states: readonly string[];
  /** The columns of `gu`. */
  readonly shocks: readonly Shock[];
}

/** Gives names to a solved model. Each view is built on first use, so that a re-solve pays for none. */
export class NamedSolution<
  Variable extends string,
  Shock extends string,
  Parameter extends string,
> implements PerturbationSolution<Variable, Shock, Parameter> {
  readonly determinacy: Determinacy;
  readonly #model: Model<Variable, Shock, Parameter>;
  readonly #solved: Perturbation;
  readonly #views: {
    steadyState?: Values<Variable>;
    parameters?: Values<Parameter>;
    eigenvalues?: Root[];
    rule?: Rule;
    gy?: Matrix;
    gu?: Matrix;
    variables?: string[];
    states?: string[];
  } = {};

  constructor(model: Model<Variable, Shock, Parameter>, solved: Perturbation) {
    this.determinacy = solved.determinacy;
    this.#model = model;
    this.#solved = solved;
  }

  get steadyState(): Values<Variable> {
    return (this.#views.steadyState ??= byName(this.#model.variables, (i) => this.#solved.rule.steadyState[i]));
  }

  get parameters(): Values<Parameter> {
    return (this.#views.parameters ??= byName(this.#model.parameters, (i) => this.#solved.parameters[i]));
  }

  get eigenvalues(): readonly Root[] {
    return (this.#views.eigenvalues ??= listRoots(this.#solved.roots));
  }

  get rule(): Rule {
    return (this.#views.rule ??= ruleTable(this.#model, this.#solved.rule));
  }

  get gy(): Matrix {
    return (this.#views.gy ??= this.#columns(0, this.states.length));
  }

  get gu(): Matrix {
    return (this.#views.gu ??= this.#columns(this.states.length, this.shocks.length));
  }

  get variables(): readonly string[] {
    return (this.#views.variables ??= allVariables(this.#model));
  }

  get states(): readonly string[] {
    return (this.#views.states ??= this.#solved.rule.states.map((index) => this.variables[index]));
  }

  get shocks(): readonly Shock[] {
    return this.#model.shocks;
  }

  irf(shock: Shock, options?: ImpulseOptions): Paths<Variable> {
    const { variables, shocks } = this.#model;
    const { rule, impulses } = this.#solved;
    const column = indexOfName(shocks, String(shock), "shock");
    const { periods, size } = readImpulseOptions(options);
    const impulse = dense(shocks.length, 1);
    shocks.forEach((_, row) => (impulse.data[row] = size * impulses.data[row * shocks.length + column]));
    const [responses] = linearImpulseResponses(rule, impulse, [...variables.keys()], periods);
    return byName(variables, (index) => responses[index]);
  }

  simulate(options: SimulationOptions<Variable, Shock>): Paths<Variable> {
    const { variables, shocks } = this.#model;
    const { rule, impulses } = this.#solved;
    const request = readSimulationOptions(options, this.variables, shocks, rule.steadyState, impulses);
    const paths = simulatePaths(new LinearMotion(rule, variables.length, request.initial), request);
    return byName(variables, (index) => paths[index]);
  }

  moments<Chosen extends Variable = Variable>(options?: MomentOptions<Chosen>): Moments<Chosen, Shock> {
    const { variables, shocks } = this.#model;
    const request = readMomentOptions(options, variables);
    const table = theoreticalMoments(this.#solved.rule, this.#solved.impulses, request);
    const names = request.variables.map((index) => variables[index] as Chosen);
    return nameMoments(table, names, shocks);
  }

  #columns(first: number, count: number): Matrix {
    const { rows, cols, data } = this.#solved.rule.g;
    const matrix = new Matrix(rows, count);
    for (let i = 0; i < rows; i++) for (let j = 0; j < count; j++) matrix.set(i, j, data[i * cols + first + j]);
    return matrix;
  }
}
