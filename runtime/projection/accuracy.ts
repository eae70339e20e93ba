import { stretch, upTo, type Interval, type Policy } from "./basis.js";
import type { Economy } from "./economy.js";
import { NodeNewton } from "./node-newton.js";
import { NodeSystem } from "./node-system.js";
import { quadratureFor, type QuadratureRule } from "./quadrature.js";
import type { PolicyLevels } from "./rule-policy.js";

/** In log10: -6 is an error of one part in a million. */
export interface EulerErrors {
  readonly mean: number;
  readonly max: number;
}

const POINTS = 500;

/**
 * The error at some states: the largest relative correction to today's variables that the equations ask for, when the
 * policy holds tomorrow. For consumption that is the usual Euler error. It is 1 where the equations cannot be evaluated.
 */
export function errorMeter(
  economy: Economy,
  rule: QuadratureRule,
  levels: PolicyLevels,
  forecasts: Policy,
): (states: Float64Array) => number {
  // A finer rule than the solver's, so that the error of its quadrature shows too.
  const system = new NodeSystem(economy, quadratureFor(rule === "monomial" ? rule : rule + 1, economy.impulses));
  const newton = new NodeNewton(system);
  const all = economy.point.y.slice();
  return (states) => {
    levels(states, all);
    system.moveTo(states);
    const error = newton.findStep(
      Float64Array.from(economy.unknowns, (variable) => all[variable]),
      forecasts,
    );
    return error < 1 ? Math.max(error, Number.EPSILON) : 1;
  };
}

/** Over points that fill the domain evenly and lie on no grid: multiples of the powers of a generalized golden ratio. */
export function measureErrors(meter: (states: Float64Array) => number, domain: readonly Interval[]): EulerErrors {
  let ratio = 2;
  for (let step = 0; step < 40; step++) ratio = (1 + ratio) ** (1 / (domain.length + 1));
  const errors = upTo(POINTS).map((k) =>
    meter(
      Float64Array.from(domain, (interval, j) => stretch(2 * ((0.5 + (k + 1) / ratio ** (j + 1)) % 1) - 1, interval)),
    ),
  );
  return { mean: Math.log10(errors.reduce((a, b) => a + b) / POINTS), max: Math.log10(Math.max(...errors)) };
}
