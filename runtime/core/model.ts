// The one contract between generated code and the runtime.
//
// With n variables (declared ones first, then auxiliary ones) and q shocks, the vectors are:
//   y       n       a value for each variable
//   x       q       a value for each shock
//   p               the parameters, in the order of `Model.parameters`
//   z       3n + q  a point of the dynamic model: y(-1), y, y(+1), x. A column is an index into z.
//   steady  n + q   the steady state, y then x; read only by STEADY_STATE()

import type { Calibration } from "./calibration.js";
import type { EstimationModel, Inputs } from "./observation.js";

/**
 * Raised whenever generated code needs something that an earlier runtime lacks. The runtime reads every earlier one.
 * Version 2 added `incidence`, `kinks`, `steadyBounds`, `estimation`, `inputs`, `planner`, `regimes`,
 * multipliers, methods of `Calibration`, and `Commands.run`.
 */
export const CONTRACT_VERSION = 2;

/** A place in a model file. `file` is left out for the main file. */
export interface Position {
  readonly file?: string;
  readonly line: number;
  readonly column?: number;
}

export interface Equation extends Position {
  /** The equation as written, on one line. */
  readonly text: string;
  /** Its `name` tag. */
  readonly name?: string;
}

export interface Label {
  readonly longName?: string;
  readonly texName?: string;
}

/** A variable added so that no lead or lag exceeds one period. Its equation reads `name = definition`.
 * The kind "next" is a state's next value before the innovation; its equation gives the state from its lag.
 * A "change" is a first difference, which is 0 after a simulation ends.
 * A "multiplier" is a planner's. These come first, have a condition of the planner's for an equation, and are unknowns of the long-run model. */
export interface Auxiliary {
  readonly name: string;
  readonly kind: "lag" | "lead" | "expectation" | "log" | "next" | "change" | "multiplier";
  /** Its value in the current period, in the model's notation and declared names, such as `k(-2)`. */
  readonly definition: string;
}

/** For each equation, its nonzero columns in rising order. A Jacobian holds its entries row by row in this order. */
export type Sparsity = readonly (readonly number[])[];

export type StaticFunction = (y: Float64Array, x: Float64Array, p: Float64Array, out: Float64Array) => void;
export type DynamicFunction = (z: Float64Array, p: Float64Array, steady: Float64Array, out: Float64Array) => void;

/** As many equations as variables, to be solved together once all earlier blocks are solved. */
export interface StaticBlock {
  readonly equations: readonly number[];
  readonly variables: readonly number[];
}

/** A run of blocks. Its functions write its own equations' entries, each at its place in the whole model's vector. */
export interface StaticSection {
  readonly blocks: readonly StaticBlock[];
  readonly residual: StaticFunction;
  readonly jacobian: StaticFunction;
}

/** The long-run model: one equation for each declared variable and multiplier, and no other auxiliary ones. */
export interface StaticModel {
  /** Present only where `[static]` tags make them differ from the first entries of `Model.equations`. */
  readonly equations?: readonly Equation[];
  /** Columns are indices of those variables. With a unit root, a row or a column may be empty. */
  readonly sparsity: Sparsity;
  /** In the order of solution. */
  readonly sections: readonly StaticSection[];
  /** The file's `steady_state_model`. It writes the variables that it defines into y, and `parameters` into p. */
  readonly closedForm?: {
    readonly evaluate: (y: Float64Array, x: Float64Array, p: Float64Array) => void;
    readonly variables: readonly number[];
    readonly parameters: readonly number[];
    /** The steady-state file that takes that block's place. */
    readonly file?: string;
    /** It reads a parameter that it also sets. */
    readonly feedsItself?: boolean;
  };
  /** Turns the file's guess into better ones, and searches from each until one search does not throw. */
  readonly tryGuesses?: (
    y: Float64Array,
    x: Float64Array,
    p: Float64Array,
    search: (start: Float64Array) => void,
  ) => void;
  /** Writes the auxiliary variables into y, from the declared ones. */
  readonly fillAuxiliaries?: (y: Float64Array, x: Float64Array, p: Float64Array) => void;
}

/** An operation on a variable or a shock that has a corner or a jump, and so is hidden from derivatives. */
export interface Kink {
  readonly equation: number;
  readonly operation: "max" | "min" | "abs" | "sign" | "floor" | "comparison";
}

/** A part of the runtime that generated code only hands back, so that an app without it does not carry its code. */
export type RuntimePart = object;

/** The equations with their leads and lags: the residuals and their Jacobian. */
export interface DynamicModel {
  readonly sparsity: Sparsity;
  /** The columns that each equation reads. Present only where that is more than `sparsity`, as in a comparison. */
  readonly incidence?: Sparsity;
  readonly kinks?: readonly Kink[];
  readonly kinkWarner?: RuntimePart;
  readonly residual: DynamicFunction;
  readonly jacobian: DynamicFunction;
  /** Equations that give way where a variable meets a bound. `bounds` writes a lower and an upper one for each. */
  readonly complementarity?: {
    /** `needsOption` marks an `mcp` tag, which applies only under `lmmcp`. */
    readonly conditions: readonly {
      readonly equation: number;
      readonly variable: number;
      readonly needsOption: boolean;
    }[];
    readonly bounds: (p: Float64Array, out: Float64Array) => void;
    readonly steadyBounds?: RuntimePart;
  };
}

/** The nonzero derivatives of one order above the first. Each symmetric entry stands once, with rising columns. */
export interface HigherDerivatives {
  /** For each equation, the columns of each entry. `evaluate` writes the values in this order. */
  readonly sparsity: readonly (readonly (readonly number[])[])[];
  readonly evaluate: DynamicFunction;
}

/**
 * Variables that appear with a lag, and with a lead, in rising order. These give the four types: static (in neither),
 * purely backward, purely forward, and mixed (in both).
 */
export interface Timing {
  readonly backward: readonly number[];
  readonly forward: readonly number[];
}

/** As many equations as variables, which read only these variables and those of earlier stages, at any date. */
export interface Stage {
  readonly equations: readonly number[];
  readonly variables: readonly number[];
  /** In a stage with no leads of its own variables: the groups of two or more whose lags act on one another. */
  readonly cycles: readonly (readonly number[])[];
  /** Each equation gives the variable in its place, from earlier ones alone. */
  readonly isTriangular?: boolean;
  /** The equations whose lags, and those whose leads, are better taken as one sum each: that leaves fewer of them. */
  readonly sums?: readonly [lags: readonly number[], leads: readonly number[]];
  /** For a stage with many states: the runtime's solver for such stages, which no other app carries. */
  readonly doubling?: RuntimePart;
}

/** The split into states and jumps, for a model that was written that way. */
export interface StateSplit {
  /**
   * `carrier` is the variable whose lag holds the state before this period's innovation. `variable` holds it after;
   * a state that is a lag, such as `c(-1)`, has none.
   */
  readonly states: readonly { readonly name: string; readonly carrier: number; readonly variable?: number }[];
  readonly jumps: readonly number[];
  /** An equation whose innovation is not simply added to a state. Such a model is known only to first order. */
  readonly nonAdditive?: number;
}

/** Optimal policy. Under discretion, each instrument has an empty equation. */
export interface Planner {
  /** The index of the parameter. */
  readonly discount: number;
  /** Writes the objective of one period, then its nonzero slopes, then its nonzero second derivatives. */
  readonly objective: DynamicFunction;
  /** The variables of those slopes, and the rising pairs of those second derivatives. */
  readonly slopes: readonly number[];
  readonly curvature: readonly (readonly [number, number])[];
  /** The constraints are linear and the objective quadratic, so the first-order rule is exact. */
  readonly isLinearQuadratic: boolean;
  /** Present under discretion, where it takes the place of the first-order solver. */
  readonly discretion?: RuntimePart;
}

/** Constraints that bind at times. The equations are those of the regime that the `switches` pick. */
export interface Regimes {
  /** `switch` is the index of a parameter that is 1 while the constraint binds, and else 0. */
  readonly constraints: readonly (Position & { readonly name: string; readonly switch: number })[];
  /** For each constraint, writes 1 or 0 for whether it starts to bind, and then for whether it ends. */
  readonly conditions: DynamicFunction;
}

/**
 * Names the operation that makes an equation, a derivative of it, or the closed form NaN or infinite at a point:
 * "log(c) with c = 0". `vectors` are the arguments of the generated function, by name. For the part "parameter",
 * `equation` is a parameter, and the vectors and `helpers` are the values in force when it was assigned.
 */
export type Explain = (
  part: "static" | "dynamic" | "closed-form" | "parameter",
  equation: number,
  vectors: Readonly<Record<string, Float64Array>>,
  helpers?: Readonly<Record<string, number>>,
) => string | undefined;

/** A compiled model, as generated modules, `loadModel` and `modelFromText` give it, and as every solver takes it. */
export interface Model<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  readonly contract: number;
  readonly name: string;
  /** The main file's name, without its folder. */
  readonly file: string;
  /** The declared variables. */
  readonly variables: readonly Variable[];
  readonly auxiliaries: readonly Auxiliary[];
  readonly shocks: readonly Shock[];
  readonly parameters: readonly Parameter[];
  /** Long and TeX names of the variables, shocks and parameters that have one. */
  readonly labels: ReadonlyMap<string, Label>;
  /** The declared equations, then one for each auxiliary variable. */
  readonly equations: readonly Equation[];
  /** Declared linear, and checked to be so. */
  readonly linear: boolean;
  readonly timing: Timing;
  /** The dynamic model in block-triangular order, the exogenous block first. Empty if it is structurally singular. */
  readonly stages: readonly Stage[];
  readonly stateSplit?: StateSplit;
  /** Parameters that must have a value before anything is solved. */
  readonly requiredParameters: readonly number[];
  readonly static: StaticModel;
  readonly dynamic: DynamicModel;
  /** The derivatives from order 2 up, and the runtime's solver for them: apps without them don't carry its code. */
  readonly higher?: {
    readonly derivatives: readonly HigherDerivatives[];
    readonly createSolver: (model: Model, order: number) => RuntimePart;
  };
  readonly planner?: Planner;
  readonly regimes?: Regimes;
  /** Present if settings change between the file's first solution and its first `evaluate_planner_objective` or `osr`. */
  readonly objective?: {
    /** That command is in a loop or a branch, or follows code that reads results, or another solution than `stoch_simul`'s. */
    readonly isOutOfReach?: boolean;
    beforeSolution(state: Calibration<Variable, Shock, Parameter>): void;
    afterSolution(state: Calibration<Variable, Shock, Parameter>): void;
  };
  /** Present if the file has `varobs`. */
  readonly estimation?: EstimationModel<Variable, Shock, Parameter>;
  /** A generated model has these only in its data module, so that an app which just solves it ships no data. */
  readonly inputs?: Inputs;
  /** Only a model compiled in memory has this. */
  readonly explain?: Explain;
  /** The file's statements before its first command. */
  calibrate(state: Calibration<Variable, Shock, Parameter>): void;
  /** Its statements from there to the first `stoch_simul` or `simul`, which completes the model's defaults. */
  prepare(state: Calibration<Variable, Shock, Parameter>): void;
}
