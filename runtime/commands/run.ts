import type { Paths } from "../core/results.js";
import type { ModelState } from "../state/state.js";
import type { ProjectionRequest } from "./projection.js";
import type { Output } from "./results.js";

/** Stored paths, in the order asked for. */
export interface Series {
  readonly paths: readonly (readonly [name: string, values: Float64Array])[];
  readonly firstPeriod: number;
}

/** What only the caller can do: the runtime writes no file, and has no compiler. */
export interface Host {
  save?(format: "text" | "mat", file: string, series: Series): void;
  latex?(kind: string, parameters: Float64Array): void;
}

/** What a command works with. */
export interface Run {
  readonly state: ModelState;
  readonly host: Host;
  /** Makes each `stoch_simul` solve by projection. */
  readonly projection?: ProjectionRequest;
  /** The last simulation, of either kind. */
  simulation?: { readonly paths: Paths; readonly firstPeriod: number };
  /** Hands over a result. `variables` are those that the command lists; none stands for all. */
  give(output: Output, variables?: readonly string[]): void;
}

/** The variables, or the variables and shocks, listed after a command. An empty list stands for all variables. */
export interface Listed {
  readonly names: readonly string[];
}
