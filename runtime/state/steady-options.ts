import { entriesOf, requireInteger, requireNumber } from "../core/arguments.js";
import type { Model } from "../core/model.js";
import type { FixedSettings } from "./state.js";

/** How the steady state is searched for. */
export interface SteadyStateOptions<Variable extends string = string> {
  /** Starting values, in place of the file's for these variables. */
  readonly guess?: Readonly<Partial<Record<Variable, number>>>;
  /** The largest residual accepted where iteration can gain no more. By default, only rounding is. */
  readonly steadyTolerance?: number;
  /** Newton steps in each attempt. */
  readonly steadyIterations?: number;
}

export const STEADY_OPTION_NAMES = ["guess", "steadyTolerance", "steadyIterations"];

export function readSteadyOptions(
  { guess = {}, steadyTolerance, steadyIterations }: SteadyStateOptions,
  { variables }: Model,
): Pick<FixedSettings, "guess" | "steady"> {
  return {
    guess: entriesOf(guess, "guess", variables, "variable").map(([index, value]) => [
      index,
      requireNumber(value, `The guess for ${variables[index]}`),
    ]),
    steady: {
      ...(steadyTolerance !== undefined && { tolerance: requireNumber(steadyTolerance, "steadyTolerance", 0) }),
      ...(steadyIterations !== undefined && { maxIterations: requireInteger(steadyIterations, "steadyIterations", 1) }),
    },
  };
}
