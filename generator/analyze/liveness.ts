import { symbolsOf, type Expr } from "../symbolic/expr.js";
import type { Argument, Instruction } from "./model.js";

function expressionsIn(argument: Argument): Expr[] {
  if (typeof argument !== "object") return [];
  return "op" in argument ? [argument as Expr] : Object.values(argument).flatMap(expressionsIn);
}

/** Goes backwards. `needed` holds the helpers that later instructions read, and is updated to those read from here on. */
function keepNeeded(instructions: readonly Instruction[], needed: Set<Expr>): Instruction[] {
  const kept: Instruction[] = [];
  const need = (expressions: Expr[]): void => symbolsOf(expressions).forEach((symbol) => needed.add(symbol));
  for (const instruction of instructions.toReversed()) {
    if (instruction.type === "if") {
      const neededIfFalse = new Set(needed);
      const ifTrue = keepNeeded(instruction.ifTrue, needed);
      const ifFalse = keepNeeded(instruction.ifFalse, neededIfFalse);
      for (const symbol of neededIfFalse) needed.add(symbol);
      if (ifTrue.length + ifFalse.length === 0) continue;
      need([instruction.condition]);
      kept.push({ ...instruction, ifTrue, ifFalse });
    } else if (instruction.type === "call") {
      need(instruction.args.flatMap(expressionsIn));
      kept.push(instruction);
    } else if (instruction.type === "return") {
      kept.push(instruction);
    } else if (needed.delete(instruction.target) || instruction.target.kind !== "helper") {
      need([instruction.value]);
      kept.push(instruction);
    }
  }
  return kept.reverse();
}

/** The program without assignments to helpers that nothing reads, such as those that only fed a plot. */
export function dropUnusedHelpers(program: readonly Instruction[]): Instruction[] {
  return keepNeeded(program, new Set());
}
