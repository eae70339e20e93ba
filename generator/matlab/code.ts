// What is left of a file's statements and its MATLAB code once all that is known has been worked out.

import type { Commands } from "../../runtime/commands/commands.js";
import type { ErrorCode } from "../../runtime/core/errors.js";
import type { Position } from "../../runtime/core/model.js";
import type * as routines from "../../runtime/routines/index.js";
import type * as stateRoutines from "../../runtime/state/routines.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";

/** An argument of a call: data, with expressions anywhere inside. */
export type Argument = Expr | Position | string | number | boolean | undefined | readonly Argument[] | ArgumentFields;
export interface ArgumentFields {
  readonly [key: string]: Argument;
}

/**
 * What a call means for the model's defaults. They replay `setting` and `computation` calls, leave out `report`s,
 * and end at the first `solution`. A `defaults` call is theirs alone, and no part of a run.
 * Nor is the `observation`, which ends what `createPosterior` replays.
 */
export type CallRole = "setting" | "computation" | "report" | "solution" | "defaults" | "observation";

export interface JumpLabel {
  readonly name: string;
}

type Code = readonly Instruction[];

export type Instruction =
  | { readonly type: "assign"; readonly target: SymbolExpr; readonly value: Expr }
  | { readonly type: "if"; readonly condition: Expr; readonly ifTrue: Code; readonly ifFalse: Code }
  /** A call of a method of the runtime's `Commands`. */
  | {
      readonly type: "call";
      readonly method: keyof Commands | keyof typeof stateRoutines;
      readonly args: readonly Argument[];
      readonly role: CallRole;
    }
  /** Ends the program, or with `values` the function that a solver calls. */
  | { readonly type: "return"; readonly values?: readonly Expr[] }
  | {
      readonly type: "fail";
      readonly code: ErrorCode;
      readonly message: string;
      readonly at: Position;
      readonly hint?: string;
    }
  /** A `loop` repeats until an `exit` leaves it. A `block` without a label only holds its body. */
  | { readonly type: "block" | "loop"; readonly label?: JumpLabel; readonly comment?: string; readonly body: Code }
  | { readonly type: "exit"; readonly label: JumpLabel }
  | { readonly type: "array"; readonly target: SymbolExpr; readonly elements: readonly Expr[] }
  | { readonly type: "store"; readonly target: SymbolExpr; readonly index: Expr; readonly value: Expr }
  /** A routine of the runtime, which gives a list of numbers. A solver first takes a function of `unknowns`. */
  | {
      readonly type: "compute";
      readonly routine: RoutineName;
      readonly targets: readonly SymbolExpr[];
      readonly args: readonly Argument[];
      readonly unknowns?: readonly SymbolExpr[];
      readonly body?: Code;
    };

export type RoutineName = keyof typeof routines;

function expressionsIn(argument: Argument): Expr[] {
  if (typeof argument !== "object") return [];
  return "op" in argument ? [argument as Expr] : Object.values(argument).flatMap(expressionsIn);
}

/** What the instruction itself reads, without those inside it. */
export function readsOf(step: Instruction): readonly Expr[] {
  if ("args" in step) return step.args.flatMap(expressionsIn);
  if (step.type === "store") return [step.index, step.value];
  if (step.type === "array") return step.elements;
  if (step.type === "return") return step.values ?? [];
  return step.type === "assign" ? [step.value] : step.type === "if" ? [step.condition] : [];
}

export const writesOf = (step: Instruction): readonly SymbolExpr[] =>
  "target" in step ? [step.target] : "targets" in step ? step.targets : [];

export const bodiesOf = (step: Instruction): Code[] =>
  step.type === "if" ? [step.ifTrue, step.ifFalse] : "body" in step && step.body ? [step.body] : [];

export function withBodies(step: Instruction, map: (body: Code) => Code): Instruction {
  if (step.type === "if") return { ...step, ifTrue: map(step.ifTrue), ifFalse: map(step.ifFalse) };
  return "body" in step && step.body ? { ...step, body: map(step.body) } : step;
}

/** The instructions and all inside them. */
export const everyInstruction = (code: Code): Instruction[] =>
  code.flatMap((step) => [step, ...bodiesOf(step).flatMap(everyInstruction)]);

/** A local is named `stem#number` until the code is printed. */
export const isLocal = ({ kind }: SymbolExpr): boolean => kind === "helper" || kind === "array";

export const stemOf = ({ name }: SymbolExpr): string => name.split("#")[0];
