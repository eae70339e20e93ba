import { requireInteger, requireOptions } from "../core/arguments.js";
import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Moments, Paths, Values } from "../core/results.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { ANALYSIS_DEFAULTS } from "./defaults.js";
import type { ResponseRequest } from "./mean-responses.js";
import { nameMoments, type MomentRequest, type MomentTable } from "./moment-table.js";
import {
  IMPULSE_OPTION_NAMES,
  readImpulse,
  readImpulseOptions,
  readMomentOptions,
  readPruning,
  readSimulationOptions,
  type Setting,
} from "./requests.js";
import { sampleMoments } from "./sample-moments.js";
import { simulatePaths, type Motion } from "./simulation.js";
import type { ImpulseOptions, MomentOptions, SimulationOptions, Solution } from "./solution.js";

const ERGODIC_RUNS = 1000;
const ERGODIC_DROP = 1000;

/** How a solved model moves, in indices and plain numbers. Pruning matters only to perturbation above first order. */
export interface Dynamics {
  /** Reports the declared variables, from these levels of all variables on. */
  motion(initial: Float64Array, pruning: boolean): Motion;
  /** For each column of `impulses`, the responses of the given variables. */
  responses(
    impulses: Dense,
    variables: readonly number[],
    request: ResponseRequest,
    pruning: boolean,
  ): Float64Array[][];
  /** `factor` is the Cholesky factor of the shocks' covariance matrix. */
  moments(factor: Dense, request: MomentRequest, pruning: boolean): MomentTable;
}

export interface Solved {
  readonly parameters: Float64Array;
  /** Of all variables, auxiliary ones included. */
  readonly steadyState: Float64Array;
  readonly dynamics: Dynamics;
  /** The lower Cholesky factor of the shocks' covariance matrix. */
  readonly impulses: Dense;
  /** That matrix itself, row by row. */
  readonly sigma: Float64Array;
  /** The file's choices, which are the defaults of what is computed later. */
  readonly pruning: boolean;
  readonly burnIn: number;
}

export function covarianceByName<Shock extends string>(
  shocks: readonly Shock[],
  sigma: Float64Array,
): Record<Shock, Values<Shock>> {
  return byName(shocks, (i) => byName(shocks, (j) => sigma[i * shocks.length + j]));
}

/** Gives names to any solved model. Each view is built on first use, so that a re-solve pays for none. */
export class BaseSolution<Variable extends string, Shock extends string, Parameter extends string> implements Solution<
  Variable,
  Shock,
  Parameter
> {
  /** An own function, at which `postMessage` throws; it would otherwise send a solution without its numbers. */
  readonly sendWithToJSON = Object;
  readonly #model: Model<Variable, Shock, Parameter>;
  readonly #solved: Solved;
  readonly #warn: Warn;
  #steadyState: Values<Variable> | undefined;
  #parameters: Values<Parameter> | undefined;

  constructor(model: Model<Variable, Shock, Parameter>, solved: Solved, warn: Warn) {
    this.#warn = warn;
    this.#model = model;
    this.#solved = solved;
  }

  get steadyState(): Values<Variable> {
    return (this.#steadyState ??= byName(this.#model.variables, (i) => this.#solved.steadyState[i]));
  }

  get parameters(): Values<Parameter> {
    return (this.#parameters ??= byName(this.#model.parameters, (i) => this.#solved.parameters[i]));
  }

  get shockCovariance(): Readonly<Record<Shock, Values<Shock>>> {
    return covarianceByName(this.#model.shocks, this.#solved.sigma);
  }

  irf(shock: Shock, options: ImpulseOptions<Variable> = {}): Paths<Variable> {
    return this.#respond(shock, [1], options as ImpulseOptions, false)[0];
  }

  impulses(shock: Shock, options: ImpulseOptions = {}): { positive: Paths<Variable>; negative: Paths<Variable> } {
    requireOptions(options, IMPULSE_OPTION_NAMES, "impulses");
    const [positive, negative] = this.#respond(
      shock,
      [1, -1],
      { replications: ERGODIC_RUNS, drop: ERGODIC_DROP, ...options },
      true,
    );
    return { positive, negative };
  }

  simulate(options: SimulationOptions<Variable, Shock>): Paths<Variable> {
    const { dynamics, pruning } = this.#solved;
    const request = readSimulationOptions(options as SimulationOptions, this.#setting);
    const paths = simulatePaths(dynamics.motion(request.initial, readPruning(options.pruning, pruning)), request);
    return byName(this.#model.variables, (index) => paths[index]);
  }

  moments<Chosen extends Variable = Variable>(options: MomentOptions<Chosen> = {}): Moments<Chosen, Shock> {
    const { variables, shocks } = this.#model;
    const { dynamics, impulses } = this.#solved;
    const request = readMomentOptions(options, variables);
    const names = request.variables.map((index) => variables[index] as Chosen);
    const { periods, drop = ANALYSIS_DEFAULTS.drop, seed } = options;
    const pruning = readPruning(options.pruning, this.#solved.pruning);
    if (periods === undefined) return nameMoments(dynamics.moments(impulses, request, pruning), names, shocks);
    const paths = this.simulate({ periods: requireInteger(periods, "periods", 1), drop, seed, pruning });
    return nameMoments(
      sampleMoments(
        names.map((name) => paths[name]),
        request,
      ),
      names,
      shocks,
    );
  }

  #respond(shock: Shock, signs: readonly number[], options: ImpulseOptions, chained: boolean): Paths<Variable>[] {
    const { variables, shocks } = this.#model;
    const { dynamics, pruning } = this.#solved;
    const request = { ...readImpulseOptions(options, this.#setting), chained };
    const impulse = readImpulse(shock, options, this.#setting);
    const columns = Float64Array.from([...impulse].flatMap((value) => signs.map((sign) => sign * value)));
    const responses = dynamics.responses(
      dense(shocks.length, signs.length, columns),
      [...variables.keys()],
      request,
      readPruning(options.pruning, pruning),
    );
    return responses.map((paths) => byName(variables, (index) => paths[index]));
  }

  get #setting(): Setting {
    const { steadyState, impulses, burnIn } = this.#solved;
    return { model: this.#model, steadyState, impulses, burnIn, warn: this.#warn };
  }
}
