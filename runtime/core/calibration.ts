import type { ErrorCode } from "./errors.js";
import type { Position } from "./model.js";
import type { GivenOptions } from "./options.js";

export interface SteadyOptions {
  /** Take the closed form as it is, and only warn about its residuals. */
  readonly noCheck?: boolean;
  readonly maxIterations?: number;
  /** The largest residual accepted. */
  readonly tolerance?: number;
}

export type ResultPath =
  | readonly [kind: "info" | "loss"]
  | readonly [kind: "welfare", part: "unconditional" | "conditional" | "conditionalFromZero"]
  | readonly [kind: "piecewise" | "linear", variable: string, period: number]
  | readonly [kind: "rule", parameter: string]
  | readonly [kind: "sigma", row: number, column: number]
  | readonly [kind: "steadyState" | "mean" | "risk", variable: string]
  | readonly [kind: "covariance" | "correlation" | "share" | "slope", variable: string, other: string]
  | readonly [kind: "irf" | "autocorrelation", variable: string, other: string, period: number]
  | readonly [kind: "path", name: string, period: number];

/** What the statements of a model file act on. Generated code is written against this. */
export interface Calibration<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  /** Writing to one that the caller has overridden changes nothing, so derived parameters follow the override. */
  readonly parameters: Record<Parameter, number>;
  /** Guesses, or the last steady state. */
  readonly values: Record<Variable | Shock, number>;
  /** Undeclared names that the file assigns. */
  readonly helpers: Record<string, number>;
  /** The same, for arrays whose indices depend on numbers. */
  readonly arrays: Record<string, Float64Array>;
  /** A number that MATLAB code reads from Dynare's structures. */
  result(...path: ResultPath): number;
  /** Opens an `endval` block: the present values stay as initial conditions, and later writes give terminal ones. */
  endval(): void;
  /** A `histval` block, as name, period (0 or below) and value. */
  histval(entries: readonly (readonly [Variable | Shock, number, number])[]): void;
  /** `overwrite`: forgets the earlier deterministic shocks and, unless `pathsOnly`, the covariances. */
  clearShocks(pathsOnly?: boolean): void;
  /** A deterministic shock, with one value for all its periods or one for each. */
  setShock(shock: Shock, from: number, to: number, values: readonly number[], at: Position): void;
  multiplyShock(shock: Shock, from: number, to: number, factors: readonly number[], at: Position): void;
  /** Fixes the scenario of later perfect-foresight simulations, from the values and shocks now in force. */
  setUpForesight(at?: Position): void;
  variance(shock: Shock, value: number, at: Position): void;
  covariance(first: Shock, second: Shock, value: number, at: Position): void;
  /** Sets a covariance, from the variances now in force. */
  correlation(first: Shock, second: Shock, value: number, at: Position): void;
  setOptions(options: GivenOptions): void;
  /** For every later search for a steady state. */
  setSteadyOptions(options: SteadyOptions): void;
  /** Puts in force the parameters that steady_state_model sets, as `resid` does. */
  applyClosedForm(): void;
  /** Replaces `values` by the steady state. */
  steady(options: SteadyOptions, at: Position): void;
  /** The same, without a result of its own. */
  moveToSteadyState(options: SteadyOptions): void;
  /** Fails: at a statement that saddlepath cannot carry out, or where the file itself asks for it. */
  stop(code: ErrorCode, message: string, at: Position, hint?: string): void;
}
