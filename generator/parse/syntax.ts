// The syntax tree of a .mod file. `at` and `end` are offsets into the source.

export interface Name {
  readonly name: string;
  readonly at: number;
}

export type ComparisonOperator = "<" | ">" | "<=" | ">=" | "==" | "!=";
export type Operator = "+" | "-" | "*" | "/" | "^" | ComparisonOperator;

/** Operators of one precedence, kept flat so that a sum of many terms is not a deep tree. */
export interface Chain {
  readonly type: "chain";
  readonly first: Expression;
  readonly rest: readonly { readonly operator: Operator; readonly operand: Expression; readonly at: number }[];
  readonly at: number;
}

/** A function's call, or a name with its lead or lag: only the declarations tell which. */
export interface Call extends Name {
  readonly type: "call";
  readonly args: readonly Expression[];
}

export type Expression =
  | { readonly type: "number"; readonly value: number; readonly at: number }
  | ({ readonly type: "name" } & Name)
  | Call
  | { readonly type: "negation"; readonly operand: Expression; readonly at: number }
  | { readonly type: "expectation"; readonly lag: number; readonly operand: Expression; readonly at: number }
  /** A vector in MATLAB's brackets. */
  | { readonly type: "matlab"; readonly text: string; readonly at: number }
  | Chain;

/** An element of a list that spaces separate, and whether its sign joins it to the one before: as in `a - b`, or perhaps, as in `a -b`. */
export interface ListItem {
  readonly value: Expression;
  readonly joins: "yes" | "perhaps" | "no";
}

/** An option of a command or a tag of an equation. `value` is the text after "=", without its quotes. */
export interface Option extends Name {
  /** For a deflator, a growth factor or a discount factor. */
  readonly expression?: Expression;
  readonly value: string | null;
}

export interface Assignment extends Name {
  readonly type: "assignment";
  readonly value: Expression;
}

export interface Declaration {
  readonly type: "declaration";
  readonly keyword: "var" | "varexo" | "varexo_det" | "parameters" | "trend_var" | "log_trend_var";
  readonly options: readonly Option[];
  readonly names: readonly (Name & { readonly texName: string | null; readonly attributes: readonly Option[] })[];
  readonly at: number;
}

export interface EquationSyntax {
  readonly type: "equation";
  readonly tags: readonly Option[];
  readonly left: Expression;
  readonly right: Expression | null;
  /** The bounds after "⟂". */
  readonly complement: Expression | null;
  readonly at: number;
  readonly end: number;
}

interface Block<Type, Entry> {
  readonly type: Type;
  readonly options: readonly Option[];
  readonly entries: readonly Entry[];
  readonly at: number;
}

/** What a value does to the one expected before; null if it takes its place. */
export type Change = "add" | "multiply" | null;

export type ShockEntry =
  | { readonly type: "stderr"; readonly shock: Name; readonly value: Expression }
  | { readonly type: "variance"; readonly shock: Name; readonly value: Expression }
  | { readonly type: "covariance"; readonly shock: Name; readonly other: Name; readonly value: Expression }
  | { readonly type: "correlation"; readonly shock: Name; readonly other: Name; readonly value: Expression }
  | {
      readonly type: "path";
      readonly shock: Name;
      readonly periods: readonly { readonly from: number; readonly to: number; readonly at: number }[];
      readonly change: Change;
      readonly values: readonly ListItem[];
    };

/** Assignments in a model block are its `#` local variables. */
export interface ModelBlock extends Block<"model", EquationSyntax | Assignment> {
  /** The earlier equations that it drops: those that have all tags of one of these lists. */
  readonly replaces?: readonly (readonly Option[])[];
  /** Their variables go too. */
  readonly removesVariables?: boolean;
}
/** A line of fields, of which an empty one is null. */
export interface Row {
  readonly prefix?: "stderr" | "corr";
  readonly fields: readonly (Expression | null)[];
  readonly at: number;
}

export type RowBlock = Block<"rows", Row> & Name;
export type ShockGroupsBlock = Block<"shock_groups", Name & { readonly shocks: readonly Name[] }>;
export type ValuesBlock = Block<"initval" | "endval", Name & { readonly change: Change; readonly value: Expression }>;
export type WeightsBlock = Block<"optim_weights", { readonly names: readonly Name[]; readonly value: Expression }>;
export type ConstraintsBlock = Block<
  "occbin_constraints",
  | ({ readonly word: "name" } & Name)
  | { readonly word: "bind" | "relax" | "error_bind" | "error_relax"; readonly value: Expression; readonly at: number }
>;
export type HistoryBlock = Block<"histval", Name & { readonly period: number; readonly value: Expression }>;
export type ClosedFormBlock = Block<
  "steady_state_model",
  { readonly targets: readonly Name[]; readonly value: Expression; readonly at: number }
>;
export type ShocksBlock = Block<"shocks" | "mshocks" | "conditional_forecast_paths", ShockEntry>;

export interface PlannerObjective {
  readonly type: "planner_objective";
  readonly value: Expression;
  readonly at: number;
  readonly end: number;
}

export interface CovarianceMatrix {
  readonly type: "covariance-matrix";
  /** The old `Sigma_e_` takes the shocks in alphabetical order. */
  readonly alphabetical: boolean;
  readonly rows: readonly (readonly Expression[])[];
  readonly at: number;
}

/** `name` is in lower case. */
export interface Command extends Name {
  readonly type: "command";
  readonly options: readonly Option[];
  readonly names: readonly Name[];
  /** Of `dynatype` and `dynasave`. */
  readonly file?: string;
}

/** A command or a block of Dynare's whose inside we do not read. `name` is in lower case. */
export interface Unread extends Name {
  readonly type: "unread";
}

/** A line that Dynare hands to MATLAB. */
export interface Native {
  readonly type: "native";
  readonly text: string;
  readonly at: number;
}

export type Statement =
  | Declaration
  | Assignment
  | ModelBlock
  | ValuesBlock
  | HistoryBlock
  | ClosedFormBlock
  | ShocksBlock
  | ShockGroupsBlock
  | RowBlock
  | WeightsBlock
  | ConstraintsBlock
  | PlannerObjective
  | CovarianceMatrix
  | Command
  | Unread
  | Native;
