import type { Calibration } from "../core/calibration.js";
import type { Position } from "../core/model.js";

/** A calibration that also carries out commands. The generated `main.ts` is written against this. */
export interface Commands<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends Calibration<Variable, Shock, Parameter> {
  run(command: string, request: object, at: Position): void;

  // Modules of contract 1 call a method for each command.
  resid(at: Position): void;
  check(at: Position): void;
  stochSimul(variables: readonly Variable[], at: Position): void;
  solveForesight(at: Position): void;
  writeLatex(kind: string, at: Position): void;
  rplot(names: readonly (Variable | Shock)[], at: Position): void;
  dynatype(file: string, names: readonly (Variable | Shock)[], at: Position): void;
  dynasave(file: string, names: readonly (Variable | Shock)[], at: Position): void;
}

/** A model file's statements, from the top. */
export type Program<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> = (state: Commands<Variable, Shock, Parameter>) => void;
