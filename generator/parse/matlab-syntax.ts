// The syntax tree of MATLAB code. `at` is an offset into the source.

export type Accessor =
  | { readonly type: "parentheses" | "braces"; readonly args: readonly MatlabExpression[] }
  /** `name` is null for `.(expression)`. */
  | { readonly type: "field"; readonly name: string | null; readonly args: readonly MatlabExpression[] };

/** A variable or a function, and what follows it: `f(x)`, `oo_.irfs.y_e(2:end)`. */
export interface Reference {
  readonly type: "reference";
  readonly name: string;
  readonly accessors: readonly Accessor[];
  readonly at: number;
}

export type MatlabExpression =
  | Reference
  | { readonly type: "number"; readonly value: number }
  | { readonly type: "string"; readonly value: string }
  /** `end` and a bare ":" inside an index. */
  | { readonly type: "end" | "all" }
  | { readonly type: "matrix" | "cell"; readonly rows: readonly (readonly MatlabExpression[])[] }
  | { readonly type: "range"; readonly args: readonly MatlabExpression[] }
  /** Operators of one precedence, from the left: one fewer than `args`. The transpose "'" ignores its right one. */
  | { readonly type: "chain"; readonly operators: readonly string[]; readonly args: readonly MatlabExpression[] }
  /** Signs and "~", in the order in which they apply. */
  | { readonly type: "unary"; readonly operators: readonly string[]; readonly args: readonly [MatlabExpression] }
  | { readonly type: "handle"; readonly name: string; readonly at: number }
  | { readonly type: "function"; readonly parameters: readonly string[]; readonly args: readonly [MatlabExpression] };

/** A word that opens, divides, closes or leaves a block. `name` is the variable of `for` or `catch`, or a function's. */
export interface Control {
  readonly type: "control";
  readonly word: string;
  readonly name?: string;
  readonly value?: MatlabExpression;
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly at: number;
}

export type MatlabStatement =
  | {
      readonly type: "matlab-assignment";
      /** One that is ignored has the name "~". */
      readonly targets: readonly Reference[];
      readonly value: MatlabExpression;
      readonly at: number;
    }
  | { readonly type: "matlab-expression"; readonly value: MatlabExpression; readonly at: number }
  /** `name` is there if the line starts like a call. */
  | { readonly type: "matlab-unread"; readonly name: string | null; readonly at: number }
  | Control;
