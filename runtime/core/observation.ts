// The part of the contract that brings a model to data.

import type { Calibration } from "./calibration.js";
import type { Position, Sparsity, StaticFunction } from "./model.js";

export type PriorShape = "beta" | "gamma" | "normal" | "uniform" | "inv_gamma1" | "inv_gamma2" | "weibull";

/** A line of `estimated_params`. What it leaves empty is absent. */
export interface EstimatedEntry {
  /** `alpha`, `stderr e` or `corr e, u`. */
  readonly name: string;
  readonly start?: number;
  readonly lower?: number;
  readonly upper?: number;
  readonly prior?: PriorShape;
  readonly mean?: number;
  readonly deviation?: number;
  /** The ends of the prior's support. */
  readonly from?: number;
  readonly to?: number;
  /** In place of `mh_jscale`. */
  readonly jumpScale?: number;
  readonly at: Position;
}

/** A line of a `shocks` block: a measurement error's, or a correlation of shocks. A variance has one name twice. */
export type CovarianceEntry = readonly [
  kind: "covariance" | "correlation",
  first: string,
  second: string,
  value: number,
];

/** What the file has declared when a command reads data. */
export interface Observation {
  readonly observed: readonly string[];
  readonly estimated?: readonly EstimatedEntry[];
  /** What has no start of its own starts at its calibrated value. */
  readonly useCalibration?: boolean;
  /** All that the file has said of measurement errors so far, in order. */
  readonly errors?: readonly CovarianceEntry[];
  /** The shocks' correlations that were given as such, and so outlast a change of variance. */
  readonly correlations?: readonly CovarianceEntry[];
  /** The shocks of `varexo_det`. */
  readonly announced?: readonly string[];
  /** Whether the command is an estimation, and so starts from the first values of `estimated`. */
  readonly isEstimation?: boolean;
  /** Parameters and standard deviations that the file computes once from an estimated one. */
  readonly derived?: readonly (readonly [name: string, from: string, at: Position])[];
}

/** For each row, the columns that it depends on; `evaluate` writes the derivatives in that order. */
export interface Derivatives {
  readonly sparsity: Sparsity;
  readonly evaluate: StaticFunction;
}

/**
 * Derivatives by the parameters that are estimated or that the steady state sets. With P parameters, a column below P is
 * a parameter, and column P + i is the steady state of declared variable i. All take the static model's vectors.
 */
export interface ParameterDerivatives {
  /** A row for each entry of the dynamic Jacobian, at the steady state. */
  readonly jacobian: Derivatives;
  /** A row for each static equation; by parameters only. */
  readonly static: Derivatives;
  /** Of the closed form, if it has one: a row for each column. It reads the values from before that block. */
  readonly closedForm?: Derivatives;
  /** A row for each observed series. */
  readonly trends?: Derivatives;
}

/** The part of a model that reads data. A file with `varobs` has it. */
export interface EstimationModel<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  /** The statements from the end of `calibrate` to the first command that reads data. The last one is `observe`. */
  prepare(state: Calibration<Variable, Shock, Parameter>): void;
  /** The file solves the model before it reads any data. */
  readonly followsSolution?: boolean;
  /** Writes the slope of each observed series' trend. */
  readonly trends?: StaticFunction;
  readonly byParameter?: ParameterDerivatives;
}

export interface DataSource {
  readonly file: string;
  readonly sheet?: string;
  readonly range?: string;
  readonly names: readonly string[];
}

export interface Data {
  /** NaN, null and undefined are missing values. */
  readonly series: Readonly<Record<string, ArrayLike<number | null | undefined>>>;
  readonly dates?: readonly string[];
}

/** What a mode file holds. Without `names` the values are in Dynare's order. */
export interface StoredMode {
  readonly values: readonly number[];
  readonly names?: readonly string[];
  /** Of minus the log posterior, row by row. */
  readonly hessian?: readonly number[];
}

/** The files that commands read. Each throws if it cannot give what is asked for. */
export interface Inputs {
  data(source: DataSource): Data;
  mode(file: string): StoredMode;
}

/** Of the mode files that saddlepath writes: Dynare's, with this number as `saddlepath_format`. */
export const MODE_FORMAT_VERSION = 1;
