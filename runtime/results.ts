// What a run computes: the results file, before JSON turns typed arrays into lists and NaN into null.

import type { Diagnostic, Root } from "./errors.js";
import type { StateSpace } from "./perturbation/state-space.js";
import type { EulerErrors } from "./projection/accuracy.js";
import type { Domain } from "./projection/economy.js";
import type { Grid } from "./projection/grid.js";
import type { QuadratureRule } from "./projection/quadrature.js";
import type { PolicyAt } from "./projection/solution.js";

export const RESULTS_FORMAT_VERSION = 1;

export type Values<Name extends string = string> = Readonly<Record<Name, number>>;
export type Paths<Name extends string = string> = Readonly<Record<Name, Float64Array>>;

export interface Determinacy {
  readonly verdict: "determinate" | "indeterminate" | "unstable" | "rank-failure";
  /** Roots of modulus above the criterium, infinite ones included. */
  readonly explosiveRoots: number;
  readonly forwardVariables: number;
}

/** One monomial of the policy and transition functions, with a coefficient for each of `Rule.variables`. */
export interface RuleTerm {
  /** Its factors: shocks, and variables followed by "(-1)". */
  readonly of: readonly string[];
  /** The power of the perturbation parameter; absent is 0. */
  readonly risk?: number;
  readonly coefficients: Float64Array;
}

export interface Rule {
  readonly order: number;
  /** Declared variables, then auxiliary ones. */
  readonly variables: readonly string[];
  readonly terms: readonly RuleTerm[];
}

/** NaN stands where a moment does not exist, as for a variable with a unit root. */
export interface Moments<Variable extends string = string, Shock extends string = string> {
  readonly mean: Values<Variable>;
  readonly variance: Values<Variable>;
  readonly correlation: Readonly<Record<Variable, Values<Variable>>>;
  /** At lags 1, 2, … */
  readonly autocorrelation: Paths<Variable>;
  /** In percent. In a simulation, each shock is simulated alone, so the shares need not add up to 100. */
  readonly varianceDecomposition?: Readonly<Record<Variable, Values<Shock>>>;
  /** The same for the forecast errors at each horizon that was asked for. */
  readonly conditionalVarianceDecomposition?: Readonly<Record<number, Readonly<Record<Variable, Values<Shock>>>>>;
  /** Sample moments only. */
  readonly skewness?: Values<Variable>;
  /** Excess kurtosis. Sample moments only. */
  readonly kurtosis?: Values<Variable>;
}

export interface SteadyStep {
  readonly command: "steady";
  readonly steadyState: Values;
}

export interface CheckStep {
  readonly command: "check";
  /** By rising modulus. */
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
}

/** What a stochastic solution of either kind reports. */
export interface StochasticStep {
  readonly parameters: Values;
  readonly steadyState: Values;
  readonly shockCovariance: Readonly<Record<string, Values>>;
  readonly moments?: Moments;
  /** Shock → variable → deviations, from the period of impact. */
  readonly irfs?: Readonly<Record<string, Paths>>;
  /** Levels of every declared variable in periods 1 to `periods`, the dropped ones included. */
  readonly simulation?: Paths;
  /** The shocks in the same periods. */
  readonly shockPaths?: Paths;
  /** The series after the first, where `simul_replic` asks for several. */
  readonly replications?: readonly Paths[];
  /** True if all but `steadyState` is of the variables' logarithms. */
  readonly loglinear?: boolean;
  /** The seed behind any random draws in this step. */
  readonly seed?: number;
}

export interface StochSimulStep extends StochasticStep {
  readonly command: "stoch_simul";
  readonly eigenvalues: readonly Root[];
  readonly determinacy: Determinacy;
  readonly order: number;
  /** A model written in states and jumps has `stateSpace` in place of `rule`. */
  readonly rule?: Rule;
  readonly stateSpace?: StateSpace;
}

/** The policies, and their Euler errors in log10, along one state. The others are at the steady state. */
export interface PolicySlice {
  readonly levels: Float64Array;
  readonly jumps: Paths;
  readonly nextStates: Paths;
  readonly eulerErrors: Float64Array;
}

export interface ProjectionStep extends StochasticStep {
  readonly command: "projection";
  readonly scheme: Grid & { readonly quadrature: QuadratureRule };
  readonly domain: Domain;
  readonly gridSize: number;
  readonly iterations: number;
  readonly eulerErrors: EulerErrors;
  readonly policyAt: readonly PolicyAt[];
  /** By state. */
  readonly slices: Readonly<Record<string, PolicySlice>>;
}

/** A perfect-foresight simulation. Each path also has the initial and terminal periods that the equations read. */
export interface Foresight<Variable extends string = string, Shock extends string = string> {
  readonly paths: Paths<Variable>;
  readonly shockPaths: Paths<Shock>;
  /** The period of each path's first value: 0 with one lag. */
  readonly firstPeriod: number;
  readonly periods: number;
  readonly terminal: Values<Variable>;
  readonly iterations: number;
  readonly largestResidual: number;
}

export interface SimulStep extends Foresight {
  readonly command: "simul";
}

export type Step = SteadyStep | CheckStep | StochSimulStep | ProjectionStep | SimulStep;

export interface Results {
  readonly formatVersion: number;
  readonly model: { readonly name: string; readonly variables: readonly string[]; readonly shocks: readonly string[] };
  readonly steps: readonly Step[];
  readonly diagnostics: readonly Diagnostic[];
}
