import type { Expr, SymbolExpr } from "../symbolic/expr.js";
import type { Item } from "./blocks.js";
import type { BuiltIn } from "./call.js";
import type { Value } from "./values.js";

/** Code that we do not run, and that could change a later result. */
export interface Hazard {
  readonly message: string;
  /** What to write instead. */
  readonly hint: string;
  readonly at: number;
  /** It computes a result itself, so it is not passed over even at the end of the file. */
  readonly computes?: boolean;
}

/** What surrounds the code: the file's program, a steady state, or an equation. */
export interface Surroundings {
  /** What a name means where the code has not set it. `isGlobal` is for a name that a function declares global. */
  preset(name: string, isGlobal: boolean): Value | undefined;
  /** Takes over an assignment to a whole variable of the outermost code, or to a global. False if it is a plain one. */
  intercept?(name: string, value: Value, isGlobal: boolean): boolean;
  /** Whether an assignment to this name in the outermost code acts on the model. */
  isShared?(name: string): boolean;
  /** Functions that act on the model. */
  readonly functions?: Readonly<Record<string, BuiltIn>>;
  /** Carries out one of Dynare's statements. */
  foreign?(item: Item): void;
  hazard(hazard: Hazard): void;
  /** The code calls `error`, and nothing catches it. */
  fail(message: string, at: number): void;
  /** Whether the generated code can change this symbol, so that a variable needs a copy of it. */
  isChangeable(symbol: SymbolExpr): boolean;
  /** In place of a local, where no code can be written. */
  hold?(expr: Expr, stem: string): Expr;
}
