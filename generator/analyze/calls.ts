// Calls of the runtime, checked against its types.

import type { CommandName, CommandRequest } from "../../runtime/commands/runners.js";
import type { Calibration } from "../../runtime/core/calibration.js";
import type { Position } from "../../runtime/core/model.js";
import type * as stateRoutines from "../../runtime/state/routines.js";
import type { Argument, CallRole, Instruction } from "../matlab/code.js";
import type { Expr } from "../symbolic/expr.js";

/** Data in which any number may be an expression. */
export type Symbolic<Value> = Value extends number
  ? Value | Expr
  : Value extends object
    ? { readonly [Key in keyof Value]: Symbolic<Value[Key]> }
    : Value;

type Routines = typeof stateRoutines;

/** The methods of the values in force, and the routines that take those values first. */
type Methods = Omit<Calibration, "parameters" | "values" | "helpers" | "arrays"> & {
  [Name in keyof Routines]: Routines[Name] extends (state: Calibration, ...args: infer Args) => void
    ? (...args: Args) => void
    : never;
};

export type CalibrationMethod = keyof Methods;

type SymbolicList<List extends unknown[]> = { [Index in keyof List]: Symbolic<List[Index]> };
export type ArgumentsOf<Method extends CalibrationMethod> = SymbolicList<[...Parameters<Methods[Method]>]>;

export function callOf<Method extends CalibrationMethod>(
  role: CallRole,
  method: Method,
  ...args: ArgumentsOf<Method>
): Instruction {
  return { type: "call", role, method, args: args as Argument[] };
}

export function runOf<Name extends CommandName>(
  role: CallRole,
  command: Name,
  request: Symbolic<CommandRequest<Name>>,
  at: Position,
): Instruction {
  return { type: "call", role, method: "run", args: [command, request as Argument, at] };
}
