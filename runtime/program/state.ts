import { SaddlepathError, locating, type ErrorCode, type Warn } from "../errors.js";
import type { Levels, Scenario, ShockPath } from "../foresight/scenario.js";
import { CONTRACT_VERSION, type Model, type Position } from "../model.js";
import { indexOfName } from "../names.js";
import type { Progress } from "../progress.js";
import { createSteadyStateSolver, type SteadyStateSolver } from "../steady/solver.js";
import type { Calibration, SteadyOptions } from "./calibration.js";
import { DEFAULT_OPTIONS, type Options } from "./options.js";

export type Overrides = Readonly<Partial<Record<string, number>>>;

/** Values of the variables, auxiliary ones included, of the shocks and of the parameters. */
export interface Point {
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly p: Float64Array;
}

/** What the caller fixes, whatever the file says. */
export interface FixedSettings {
  readonly options?: Partial<Options>;
  readonly steady?: SteadyOptions;
  /** For the first search for a steady state, by the index of the variable. Later ones start where the file says. */
  readonly guess?: readonly (readonly [index: number, value: number])[];
}

/** The values in force at some point of a model file. Made once; `reset` returns it to the top of the file. */
export class ModelState implements Calibration {
  readonly parameters: Record<string, number> = Object.create(null);
  readonly values: Record<string, number> = Object.create(null);
  readonly helpers: Record<string, number> = Object.create(null);
  readonly p: Float64Array;
  readonly y: Float64Array;
  readonly x: Float64Array;
  /** The covariance matrix of the shocks, row by row. */
  readonly sigma: Float64Array;
  /** Where the covariance was last set. */
  sigmaAt: Position | undefined;
  readonly options: Options = { ...DEFAULT_OPTIONS };
  /** The initial conditions, once an `endval` block has made y and x the terminal ones. */
  initial: Levels | undefined;
  history: readonly (readonly [name: string, period: number, value: number])[] | undefined;

  scenario: Scenario | undefined;
  progress: Progress | undefined;

  private shockPaths: ShockPath[] = [];
  private readonly overridden: Uint8Array;
  private readonly readWithoutValue = new Set<string>();
  private steadySolver: SteadyStateSolver | undefined;
  private steadyOptions: SteadyOptions = {};
  /** Only `steady` moves y there: as in Dynare, other commands leave the file's values alone. */
  private readonly steadyState: Point;
  private steadyStateIsCurrent = false;
  private hasMovedToSteadyState = false;

  constructor(
    readonly model: Model,
    readonly warn: Warn = () => {},
    private readonly fixed: FixedSettings = {},
  ) {
    if (model.contract !== CONTRACT_VERSION) {
      const message = `This model was generated for contract ${model.contract}, and this runtime reads contract ${CONTRACT_VERSION}.`;
      throw new SaddlepathError("contract-version", message, { hint: "Update saddlepath, or build the model again." });
    }
    this.p = new Float64Array(model.parameters.length);
    this.y = new Float64Array(model.variables.length + model.auxiliaries.length);
    this.x = new Float64Array(model.shocks.length);
    this.sigma = new Float64Array(model.shocks.length ** 2);
    this.steadyState = { y: this.y.slice(), x: this.x, p: this.p };
    this.overridden = new Uint8Array(model.parameters.length);
    this.expose(this.parameters, model.parameters, this.p, this.overridden);
    this.expose(this.values, model.variables, this.y);
    this.expose(this.values, model.shocks, this.x);
    this.reset();
  }

  /** Forgets every statement, and fixes the given parameters against all later assignments. */
  reset(overrides: Overrides = {}): void {
    this.p.fill(NaN);
    this.y.fill(0);
    this.x.fill(0);
    this.sigma.fill(0);
    this.overridden.fill(0);
    if (this.readWithoutValue.size > 0) this.readWithoutValue.clear();
    Object.assign(this.options, DEFAULT_OPTIONS, this.fixed.options);
    this.initial = this.history = this.sigmaAt = this.scenario = undefined;
    if (this.shockPaths.length > 0) this.shockPaths = [];
    this.steadyOptions = this.fixed.steady ?? {};
    this.hasMovedToSteadyState = false;
    this.steadyStateIsCurrent = false;
    for (const name of Object.keys(overrides)) this.override(name, overrides[name]);
  }

  /** Moves to the model's defaults: the values in force at the file's first `stoch_simul` or `simul`. */
  loadDefaults(overrides?: Overrides): void {
    this.reset(overrides);
    this.model.calibrate(this);
    this.model.prepare(this);
  }

  endval(): void {
    this.initial = { y: this.y.slice(), x: this.x.slice() };
  }

  histval(entries: readonly (readonly [string, number, number])[]): void {
    this.history = entries;
  }

  clearShocks(pathsOnly = false): void {
    this.shockPaths = [];
    if (!pathsOnly) this.sigma.fill(0);
  }

  setShock(name: string, from: number, to: number, values: readonly number[], at: Position, multiplies = false): void {
    this.shockPaths.push({ shock: this.model.shocks.indexOf(name), from, to, values, multiplies, at });
  }

  multiplyShock(name: string, from: number, to: number, factors: readonly number[], at: Position): void {
    this.setShock(name, from, to, factors, at, true);
  }

  setUpForesight(): void {
    const { closedForm, fillAuxiliaries } = this.model.static;
    const { y, x, p, history } = this;
    // As in Dynare, a closed form gives the terminal values even without `steady`, and what histval leaves out is 0.
    closedForm?.evaluate(y, x, p);
    const terminal = { y: y.slice(), x: x.slice() };
    const initial = history ? { y: y.map(() => 0), x: x.map(() => 0) } : (this.initial ?? terminal);
    for (const levels of [initial, terminal]) fillAuxiliaries?.(levels.y, levels.x, p);
    this.scenario = {
      periods: this.options.periods,
      initial,
      history: history ?? [],
      terminal,
      shockPaths: [...this.shockPaths],
    };
  }

  variance(shock: string, value: number, at: Position): void {
    this.covariance(shock, shock, value, at);
  }

  covariance(first: string, second: string, value: number, at: Position): void {
    const { shocks } = this.model;
    const i = shocks.indexOf(first);
    const j = shocks.indexOf(second);
    if (i === j && value < 0) {
      throw new SaddlepathError("invalid-covariance", `The variance of ${first} is negative: ${value}.`, { at });
    }
    this.sigma[i * shocks.length + j] = this.sigma[j * shocks.length + i] = value;
    this.sigmaAt = at;
  }

  correlation(first: string, second: string, value: number, at: Position): void {
    if (Math.abs(value) > 1) {
      const message = `The correlation of ${first} and ${second} is ${value}, outside [-1, 1].`;
      throw new SaddlepathError("invalid-covariance", message, { at });
    }
    const { shocks } = this.model;
    const variance = (name: string): number => this.sigma[shocks.indexOf(name) * (shocks.length + 1)];
    this.covariance(first, second, value * Math.sqrt(variance(first) * variance(second)), at);
  }

  setOptions(options: Partial<Options>): void {
    Object.assign(this.options, options, this.fixed.options);
  }

  steady(options: SteadyOptions, at: Position): void {
    this.steadyOptions = { ...this.steadyOptions, ...options, ...this.fixed.steady };
    this.y.set(locating(at, () => this.findSteadyState()).y);
    this.hasMovedToSteadyState = true;
  }

  stop(code: ErrorCode, message: string, at: Position, hint?: string): void {
    throw new SaddlepathError(code, message, { at, hint });
  }

  /** The steady state at the values in force, auxiliary variables included. It is valid until they change. */
  findSteadyState(): Point {
    const { steadyState } = this;
    if (this.steadyStateIsCurrent) return steadyState;
    this.requireParameters();
    this.steadySolver ??= createSteadyStateSolver(this.model, this.warn);
    steadyState.y.set(this.y);
    if (!this.hasMovedToSteadyState) for (const [index, value] of this.fixed.guess ?? []) steadyState.y[index] = value;
    this.steadySolver.solve(steadyState.y, this.x, this.p, this.steadyOptions);
    this.steadyStateIsCurrent = true;
    return steadyState;
  }

  requireParameters(): void {
    const { parameters, requiredParameters } = this.model;
    if (!requiredParameters.some((index) => Number.isNaN(this.p[index]))) return;
    const missing = requiredParameters.filter((index) => Number.isNaN(this.p[index])).map((index) => parameters[index]);
    const subject = missing.length === 1 ? `Parameter ${missing[0]} has` : `Parameters ${missing.join(", ")} have`;
    const causes = [...this.readWithoutValue].filter((name) => !missing.includes(name));
    const cause = causes.length > 0 ? ` The file uses ${causes.join(", ")} before giving it a value.` : "";
    throw new SaddlepathError("unassigned-parameter", `${subject} no value.${cause}`, {
      hint: `Assign it in the file before it is needed, or give it with --set ${causes[0] ?? missing[0]}=VALUE.`,
    });
  }

  private override(name: string, value: number | undefined): void {
    const index = indexOfName(this.model.parameters, name, "parameter");
    if (value === undefined) return;
    if (typeof value !== "number" || Number.isNaN(value)) {
      throw new SaddlepathError("invalid-argument", `The value given for ${name} is not a number.`);
    }
    if (this.model.static.closedForm?.parameters.includes(index)) {
      throw new SaddlepathError("invalid-argument", `${name} cannot be set: steady_state_model computes it.`, {
        hint: "Set the parameters that it is computed from.",
      });
    }
    this.p[index] = value;
    this.overridden[index] = 1;
  }

  /** Lets generated code read and write entries of a vector by name. */
  private expose(target: object, names: readonly string[], vector: Float64Array, fixed?: Uint8Array): void {
    names.forEach((name, index) =>
      Object.defineProperty(target, name, {
        enumerable: true,
        get: () => {
          if (Number.isNaN(vector[index])) this.readWithoutValue.add(name);
          return vector[index];
        },
        set: (value: number) => {
          if (fixed?.[index] || vector[index] === value) return;
          vector[index] = value;
          this.steadyStateIsCurrent = false;
        },
      }),
    );
  }
}
