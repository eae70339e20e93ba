import { invalidArgument, requireModel } from "../core/arguments.js";
import { steadyBoundsOf } from "../core/bounds.js";
import type { Calibration, ResultPath, SteadyOptions } from "../core/calibration.js";
import { SaddlepathError, isUnsolvable, locating, type ErrorCode, type Warn } from "../core/errors.js";
import type { Model, Position } from "../core/model.js";
import { indexOfName } from "../core/names.js";
import type { GivenOptions, OptionValue } from "../core/options.js";
import type { Levels, Point } from "../core/point.js";
import type { Progress } from "../core/progress.js";
import { smallCopy } from "../linalg/slab.js";
import { closedFormName } from "../steady/residuals.js";
import { createSteadyStateSolver, type SteadyStateSolver } from "../steady/solver.js";
import { MissingValues } from "./missing-values.js";
import { solvesComplementarity, type StateOptions } from "./options.js";
import type { Plans } from "./plans.js";
import type { Scenario, ShockPath } from "./scenario.js";
import { ShockCovariance } from "./shock-covariance.js";

export type Overrides = Readonly<Partial<Record<string, number>>>;

/** Values in place of the file's: of parameters, and of the shocks' standard deviations and correlations. */
export type ParameterValues<Parameter extends string, Shock extends string> = Readonly<
  Partial<Record<Parameter | `stderr ${Shock}` | `corr ${Shock},${string}`, number>>
>;

/** What the caller fixes, whatever the file says. */
export interface FixedSettings {
  readonly options?: GivenOptions;
  readonly steady?: SteadyOptions;
  /** For the first search for a steady state, by the index of the variable. Later ones start where the file says. */
  readonly guess?: readonly (readonly [index: number, value: number])[];
}

/** The values in force at some point of a model file. Made once; `reset` returns it to the top of the file. */
export class ModelState implements Calibration {
  readonly parameters: Record<string, number> = Object.create(null);
  readonly values: Record<string, number> = Object.create(null);
  readonly helpers: Record<string, number> = Object.create(null);
  readonly arrays: Record<string, Float64Array> = Object.create(null);
  readonly p: Float64Array;
  readonly y: Float64Array;
  readonly x: Float64Array;
  /** The covariance matrix of the shocks, row by row. */
  readonly sigma: Float64Array;
  readonly options: Partial<Record<string, OptionValue>> = {};
  /** The initial conditions, once an `endval` block has made y and x the terminal ones. */
  initial: Levels | undefined;
  history: readonly (readonly [name: string, period: number, value: number])[] | undefined;

  scenario: Scenario | undefined;
  plans: Plans | undefined;
  progress: Progress | undefined;

  shockPaths: ShockPath[] = [];
  /** 1 for each parameter that the caller has fixed. */
  readonly overridden: Uint8Array;
  readonly #covariances: ShockCovariance;
  readonly #missing: MissingValues;
  /** A closed form that reads a parameter and then sets it gives other values each time that it is run. */
  readonly #closedFormFeedsItself: boolean;
  #steadySolver: SteadyStateSolver | undefined;
  steadyOptions: SteadyOptions = {};
  /** Only `steady` moves y there: as in Dynare, other commands leave the file's values alone. */
  private readonly steadyState: Point;
  #steadyStateIsCurrent = false;
  #hasMovedToSteadyState = false;

  constructor(
    readonly model: Model,
    readonly warn: Warn = () => {},
    readonly fixed: FixedSettings = {},
  ) {
    requireModel(model);
    this.p = new Float64Array(model.parameters.length);
    this.y = new Float64Array(model.variables.length + model.auxiliaries.length);
    this.x = new Float64Array(model.shocks.length);
    this.#covariances = new ShockCovariance(model.shocks);
    this.sigma = this.#covariances.matrix;
    this.#missing = new MissingValues(model);
    const computed = model.static.closedForm?.parameters ?? [];
    this.#closedFormFeedsItself =
      model.static.closedForm?.feedsItself ?? computed.some((index) => model.requiredParameters.includes(index));
    this.steadyState = { y: this.y.slice(), x: this.x, p: this.p };
    this.overridden = new Uint8Array(model.parameters.length);
    this.#expose(this.parameters, model.parameters, this.p, this.overridden);
    this.#expose(this.values, model.variables, this.y);
    this.#expose(this.values, model.shocks, this.x);
    this.reset();
  }

  /** Where the covariance was last set. */
  get sigmaAt(): Position | undefined {
    return this.#covariances.at;
  }

  /** Forgets every statement, and fixes the given parameters against all later assignments. */
  reset(overrides: Overrides = {}): void {
    this.p.fill(NaN);
    this.y.fill(0);
    this.x.fill(0);
    this.#covariances.reset();
    this.overridden.fill(0);
    this.#missing.reset();
    for (const name in this.options) this.options[name] = undefined;
    Object.assign(this.options, this.fixed.options);
    this.initial = this.history = this.scenario = this.plans = undefined;
    if (this.shockPaths.length > 0) this.shockPaths = [];
    this.steadyOptions = this.fixed.steady ?? {};
    this.#hasMovedToSteadyState = false;
    this.#steadyStateIsCurrent = false;
    for (const name of Object.keys(overrides)) this.#override(name, overrides[name]);
  }

  /** Moves to the model's defaults: the values in force at the file's first `stoch_simul` or `simul`. */
  loadDefaults(overrides?: Overrides): void {
    this.reset(overrides);
    this.model.calibrate(this);
    this.model.prepare(this);
  }

  /** Before any command, only the covariances are there. */
  result(...[kind, row, column]: ResultPath): number {
    return kind === "sigma" ? this.sigma[row * this.x.length + column] : kind === "info" ? 0 : NaN;
  }

  endval(): void {
    this.initial = { y: this.y.slice(), x: this.x.slice() };
  }

  histval(entries: readonly (readonly [string, number, number])[]): void {
    this.history = entries;
  }

  clearShocks(pathsOnly = false): void {
    this.shockPaths = [];
    if (!pathsOnly) this.#covariances.clear();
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
    const idleParameters = closedForm ? this.keepingParameters(() => this.applyClosedForm(y)) : [];
    const terminal = { y: y.slice(), x: x.slice() };
    const initial = history ? { y: y.map(() => 0), x: x.map(() => 0) } : (this.initial ?? terminal);
    for (const levels of [initial, terminal]) fillAuxiliaries?.(levels.y, levels.x, p);
    this.scenario = {
      periods: (this.options as Partial<StateOptions>).periods ?? 0,
      initial,
      history: history ?? [],
      terminal,
      idleParameters,
      shockPaths: [...this.shockPaths],
    };
  }

  variance(shock: string, value: number, at: Position): void {
    this.covariance(shock, shock, value, at);
  }

  covariance(first: string, second: string, value: number, at: Position): void {
    this.#covariances.setCovariance(first, second, value, at);
  }

  correlation(first: string, second: string, value: number, at: Position): void {
    this.#covariances.setCorrelation(first, second, value, at);
  }

  setOptions(options: GivenOptions): void {
    if (options.solveAlgo !== undefined) this.#steadyStateIsCurrent = false;
    Object.assign(this.options, options, this.fixed.options);
  }

  setSteadyOptions(options: SteadyOptions): void {
    if (Object.keys(options).length === 0) return;
    this.steadyOptions = { ...this.steadyOptions, ...options, ...this.fixed.steady };
    this.#steadyStateIsCurrent = false;
  }

  steady(options: SteadyOptions, at: Position): void {
    locating(at, () => this.moveToSteadyState(options));
  }

  moveToSteadyState(options: SteadyOptions): void {
    this.setSteadyOptions(options);
    this.y.set(this.findSteadyState().y);
    this.#hasMovedToSteadyState = true;
  }

  applyClosedForm(y: Float64Array = smallCopy(this.y)): Float64Array {
    this.model.static.closedForm?.evaluate(y, this.x, this.p);
    this.#steadyStateIsCurrent = false;
    return y;
  }

  /**
   * Runs a command after which, as in Dynare, the parameters that steady_state_model sets have their earlier values
   * again. One that had none keeps its new one. Returns those that went back, with the values that they lost.
   */
  keepingParameters(command: () => void): [parameter: number, lost: number][] {
    const { p } = this;
    const before = p.slice();
    const undone: [number, number][] = [];
    try {
      command();
    } finally {
      for (const index of this.model.static.closedForm?.parameters ?? []) {
        if (Number.isNaN(before[index]) || before[index] === p[index]) continue;
        undone.push([index, p[index]]);
        p[index] = before[index];
        this.#steadyStateIsCurrent = false;
      }
    }
    return undone;
  }

  stop(code: ErrorCode, message: string, at: Position, hint?: string): void {
    throw new SaddlepathError(code, message, { at, hint });
  }

  /** The steady state at the values in force, auxiliary variables included. It is valid until they change. */
  findSteadyState(): Point {
    const { steadyState } = this;
    if (this.#steadyStateIsCurrent) return steadyState;
    this.requireParameters();
    steadyState.y.set(this.y);
    if (!this.#hasMovedToSteadyState) for (const [index, value] of this.fixed.guess ?? []) steadyState.y[index] = value;
    const { model, warn } = this;
    const bounds = steadyBoundsOf(model);
    // As in Dynare 6, a steady state keeps to its bounds only under a solver for such problems.
    const bounded = solvesComplementarity(this.options) && bounds?.imposedOn(model, this.p);
    const solver = bounded
      ? createSteadyStateSolver(bounded, warn)
      : (this.#steadySolver ??= createSteadyStateSolver(model, warn));
    try {
      solver.solve(steadyState.y, this.x, this.p, this.steadyOptions);
    } catch (error) {
      // An infinite parameter is fine in 1/a, so it is blamed only where the model then fails.
      const infinite = model.requiredParameters.filter((index) => this.#missing.isDerivedInfinite(index, this.p));
      throw infinite.length > 0 && isUnsolvable(error) ? this.#missing.failure(infinite, this.p) : error;
    }
    bounds?.warnIfBroken(model, steadyState, warn);
    this.#steadyStateIsCurrent = !this.#closedFormFeedsItself;
    return steadyState;
  }

  requireParameters(): void {
    const isMissing = (index: number): boolean => Number.isNaN(this.p[index]);
    const { requiredParameters } = this.model;
    if (requiredParameters.some(isMissing)) throw this.#missing.failure(requiredParameters.filter(isMissing), this.p);
  }

  #override(name: string, value: number | undefined): void {
    if (value !== undefined && (typeof value !== "number" || Number.isNaN(value)))
      throw invalidArgument(`The value of ${name}`, "a number", value);
    if (name.includes(" ") && this.#covariances.fix(name, value)) return;
    if (this.model.shocks.includes(name)) {
      const hint = `Its standard deviation goes by the name "stderr ${name}".`;
      throw new SaddlepathError("invalid-argument", `${name} is a shock, not a parameter.`, { hint });
    }
    const index = indexOfName(this.model.parameters, name, "parameter");
    if (value === undefined) return;
    if (this.model.static.closedForm?.parameters.includes(index)) {
      throw new SaddlepathError(
        "invalid-argument",
        `${name} cannot be set: ${closedFormName(this.model)} computes it.`,
        {
          hint: "Set the parameters that it is computed from.",
        },
      );
    }
    this.p[index] = value;
    this.overridden[index] = 1;
  }

  /** Lets generated code read and write entries of a vector by name. Only the parameters have `fixed` entries. */
  #expose(target: object, names: readonly string[], vector: Float64Array, fixed?: Uint8Array): void {
    names.forEach((name, index) =>
      Object.defineProperty(target, name, {
        enumerable: true,
        get: () => {
          if (Number.isNaN(vector[index]) && fixed) this.#missing.noteRead(index);
          return vector[index];
        },
        set: (value: number) => {
          if (fixed?.[index] || vector[index] === value) return;
          if (!Number.isFinite(value) && fixed) {
            const vectors = { parameters: this.p.slice(), values: this.y.slice(), shocks: this.x.slice() };
            this.#missing.noteAssignment(index, { vectors, helpers: { ...this.helpers } });
          }
          vector[index] = value;
          this.#steadyStateIsCurrent = false;
        },
      }),
    );
  }
}
