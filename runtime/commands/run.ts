import type { StoredMode } from "../core/observation.js";
import type { GivenOptions } from "../core/options.js";
import type { Paths, Rule } from "../core/results.js";
import type { ChainRunner, ChainSetting } from "../estimation/chains.js";
import type { DrawArchive } from "../estimation/stored-run.js";
import type { Piecewise } from "../occbin/simulate.js";
import type { BestRule } from "../policy/simple-rule.js";
import type { Welfare } from "../policy/welfare.js";
import type { Draws } from "../sampling/draws.js";
import type { Scenario } from "../state/scenario.js";
import type { ModelState, Overrides } from "../state/state.js";
import type { DataMemory } from "./data/memory.js";
import type { StochasticStep } from "./outcomes.js";
import type { Projector } from "./projection.js";
import type { Output } from "./results.js";
import type { SolvedRule } from "./stoch-simul.js";

/** Stored paths, in the order asked for. */
export interface Series {
  readonly paths: readonly (readonly [name: string, values: Float64Array])[];
  readonly firstPeriod: number;
}

/** What only the caller can do: the runtime writes no file, and has no compiler. */
export interface Host {
  save?(format: "text" | "mat", file: string, series: Series): void;
  /** Writes a file beside the model, for another model to read. */
  saveValues?(file: string, text: string): void;
  saveTable?(name: string, headers: readonly string[], rows: readonly (string | number)[][]): void;
  latex?(kind: string, parameters: Float64Array): void;
  /** The place for the draws of a file's estimations, which are counted from 1. Without it they stay in memory. */
  drawArchive?(estimation: number): DrawArchive;
  readonly chainRunner?: ChainRunner;
  /** For chains that are shared among machines: what takes the place of the usual setting. */
  sharedChains?(estimation: number): Partial<ChainSetting> | undefined;
  saveMode?(mode: Required<StoredMode>): void;
  saveDraws?(estimation: number, names: readonly string[], draws: Draws): void;
}

/** What a command works with. */
export interface Run {
  readonly state: ModelState;
  readonly host: Host;
  readonly projection?: Projector;
  /** The values and the options that the caller has fixed. */
  readonly fixed: Overrides;
  readonly fixedOptions: GivenOptions;
  readonly fixedList?: readonly string[];
  /** The last simulation, of either kind. */
  simulation?: { readonly paths: Paths; readonly firstPeriod: number; readonly scenario?: Scenario };
  /** The last stochastic solution, and Dynare's code for how the last attempt at one ended. */
  solved?: StochasticStep & { readonly rule?: Rule };
  info?: number;
  /** The last rule by perturbation, until an estimation changes the parameters. */
  perturbation?: SolvedRule;
  memory?: DataMemory;
  /** What the last commands of policy gave. */
  welfare?: Welfare;
  bestRule?: BestRule;
  piecewise?: Piecewise;
  /** Hands over a result. `variables` are those that the command lists; none stands for all. */
  give(output: Output, variables?: readonly string[]): void;
}

/** The variables, or the variables and shocks, listed after a command. An empty list stands for all variables. */
export interface Listed {
  readonly names: readonly string[];
}
