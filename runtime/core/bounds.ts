import { SaddlepathError, type Warn } from "./errors.js";
import type { Model } from "./model.js";
import type { Point } from "./point.js";

export interface Bound {
  readonly equation: number;
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

/** The model's bounds at these parameters. `withTags` adds those of `mcp` tags to those written with ⟂. */
export function boundsOf({ dynamic, variables, equations }: Model, p: Float64Array, withTags: boolean): Bound[] {
  const { conditions = [], bounds } = dynamic.complementarity ?? {};
  const values = new Float64Array(2 * conditions.length);
  bounds?.(p, values);
  return conditions.flatMap(({ equation, variable, needsOption }, i) => {
    const [lower, upper] = [values[2 * i], values[2 * i + 1]];
    if (needsOption && !withTags) return [];
    if (lower <= upper) return [{ equation, variable, lower, upper }];
    const message = `The bounds on ${variables[variable]} are ${lower} and ${upper}.`;
    throw new SaddlepathError("invalid-value", message, { at: equations[equation] });
  });
}

/** The middle one of three values. It is 0 exactly where the equation holds, or rightly gives way to a bound. */
export function boundedResidual({ lower, upper }: Bound, level: number, residual: number): number {
  return Math.max(level - upper, Math.min(level - lower, residual));
}

export interface SteadyBounds {
  /** The model whose steady state keeps to the bounds. */
  imposedOn(model: Model, p: Float64Array): Model;
  warnIfBroken(model: Model, steadyState: Point, warn: Warn): void;
  /** Throws if an equation gives way to its bound. */
  requireSlack(model: Model, steadyState: Point): void;
}

export const steadyBoundsOf = ({ dynamic }: Model): SteadyBounds | undefined =>
  dynamic.complementarity?.steadyBounds as SteadyBounds | undefined;
