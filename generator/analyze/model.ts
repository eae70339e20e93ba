// What every input language becomes. Nothing after analyze/ asks which language it was.

import type {
  Auxiliary,
  Equation,
  Label,
  Position,
  Stage,
  StateSplit,
  StaticBlock,
  Timing,
} from "../../runtime/core/model.js";
import type { DataSource } from "../../runtime/core/observation.js";
import type { Instruction } from "../matlab/code.js";
import type { Gradient } from "../symbolic/differentiate.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";
import type { Graph } from "../symbolic/graph.js";

/** Bounds on a variable, at which an equation gives way. */
export interface Complementarity {
  readonly variable: string;
  readonly lower: Expr;
  readonly upper: Expr;
  readonly needsOption: boolean;
}

export type FoundStage = Stage & { readonly isLarge: boolean };

export interface AnalyzedEquation {
  readonly complementarity?: Complementarity;
  /** As written, before any auxiliary variable. */
  readonly sides?: readonly Expr[];
  /** The left side minus the right. */
  readonly residual: Expr;
  readonly description: Equation;
  /** Its offset in the source. */
  readonly at: number;
}

export interface AnalyzedAuxiliary extends Auxiliary {
  /** Its value in the steady state, in declared names. */
  readonly steadyValue: Expr;
}

/** The last value that `steady_state_model` gives to a variable or a parameter. */
export interface ClosedFormValue {
  readonly target: SymbolExpr;
  readonly value: Expr;
}

/** A steady state that MATLAB code computes. Its code assigns variables and parameters. */
export interface SteadyProcedure {
  /** The file that it comes from, if that is not steady_state_model. */
  readonly file?: string;
  readonly code: readonly Instruction[];
}

/** What a file says of data. */
export interface AnalyzedData {
  readonly observed: readonly string[];
  readonly estimated: readonly string[];
  /** The slope of each observed variable that has a trend. */
  readonly trends: ReadonlyMap<string, Expr>;
  readonly dataSources: readonly DataSource[];
  readonly modeFiles: readonly string[];
  /** Whether it has commands that read data or forecast. */
  readonly hasCommands: boolean;
}

export interface AnalyzedPlanner {
  readonly isDiscretionary: boolean;
  readonly objective: Expr;
  /** The objective as written. */
  readonly text: string;
  /** The name of the parameter. */
  readonly discount: string;
  readonly instruments: readonly string[];
  /** The number of the file's own equations, which come first. */
  readonly constraints: number;
  readonly isLinearQuadratic: boolean;
}

/** One of OccBin's. Its conditions are 1 or 0, and `parameter` is 1 while it binds. */
export interface AnalyzedConstraint {
  readonly name: string;
  readonly parameter: string;
  readonly binds: Expr;
  readonly relaxes: Expr;
  readonly position: Position;
}

/** What a model has only for policy and constraints. */
export interface PolicyParts {
  readonly planner?: AnalyzedPlanner;
  readonly constraints?: readonly AnalyzedConstraint[];
  readonly hasPolicyCommands?: boolean;
}

export interface AnalyzedModel extends PolicyParts {
  readonly name: string;
  readonly file: string;
  readonly graph: Graph;
  readonly gradientOf: (expr: Expr) => Gradient;
  readonly variables: readonly string[];
  readonly auxiliaries: readonly AnalyzedAuxiliary[];
  readonly shocks: readonly string[];
  readonly parameters: readonly string[];
  readonly labels: ReadonlyMap<string, Label>;
  readonly linear: boolean;
  /** With leads and lags of at most one period, and shocks in the current period only. */
  readonly equations: readonly AnalyzedEquation[];
  readonly staticEquations: readonly AnalyzedEquation[];
  /** Whether `[static]` tags make those other than the long-run form of `equations`. */
  readonly hasStaticTags: boolean;
  readonly staticBlocks: readonly StaticBlock[];
  readonly closedForm: readonly ClosedFormValue[] | undefined;
  readonly procedure?: SteadyProcedure;
  readonly timing: Timing;
  readonly stages: readonly FoundStage[];
  readonly stateSplit?: StateSplit;
  readonly requiredParameters: readonly number[];
  /** The highest order that the file asks for. */
  readonly order: number;
  readonly program: readonly Instruction[];
  readonly data?: AnalyzedData;
}

/** A model as a file gives it, with leads and lags of any length. */
export interface Draft extends PolicyParts {
  /** Where its equations begin. */
  readonly at: number;
  readonly linear: boolean;
  readonly equations: readonly AnalyzedEquation[];
  /** What the long-run model is made from, where that is not `equations`. */
  readonly staticEquations?: readonly AnalyzedEquation[];
  /** The dynamic model, where the language dates variables in its own way. */
  readonly retimed?: Pick<AnalyzedModel, "equations" | "auxiliaries">;
  /** A planner's. Each has an equation, and is an unknown of the long-run model. */
  readonly multipliers?: readonly string[];
  /** Variables in whose logarithm the model is approximated. */
  readonly logged: readonly string[];
  readonly closedForm: readonly ClosedFormValue[] | undefined;
  readonly procedure?: SteadyProcedure;
  readonly order: number;
  readonly program: readonly Instruction[];
  readonly data?: AnalyzedData;
}
