// The shapes of results that solvers and commands share.

export type Values<Name extends string = string> = Readonly<Record<Name, number>>;
export type Paths<Name extends string = string> = Readonly<Record<Name, Float64Array>>;

/** Whether the model has one stable solution, with the two counts that the Blanchard–Kahn condition compares. */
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

/** A perturbation's policy and transition functions. A deviation from the steady state is the sum of the terms. */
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
