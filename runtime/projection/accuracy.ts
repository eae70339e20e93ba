import type { Model } from "../core/model.js";
import { upTo, type Policy } from "./basis.js";
import type { NodeModel } from "./economy.js";
import type { Effort, Work } from "./effort.js";
import { Placer, type Frame } from "./frame.js";
import { NodeNewton } from "./node-newton.js";
import { NodeSystem } from "./node-system.js";
import { quadratureFor, quadratureSize, sourcesOfRisk, type QuadratureRule } from "./quadrature.js";
import type { PolicyLevels } from "./rule-policy.js";

/** In log10: -6 is an error of one part in a million. */
export interface EulerErrors {
  readonly mean: number;
  readonly max: number;
}

const MOST_FOR_JACOBIAN = 40;

export type Meter = (states: Float64Array) => number;

/**
 * The error at some states: the largest relative correction to today's variables that the equations ask for, when the
 * policy holds tomorrow. For consumption that is the usual Euler error. It is 1 where the equations cannot be evaluated.
 */
export function errorMeter(economy: NodeModel, rule: QuadratureRule, levels: PolicyLevels, forecasts: Policy): Meter {
  // A finer rule than the solver's, so that the error of its quadrature shows too.
  const system = new NodeSystem(economy, quadratureFor(rule === "monomial" ? rule : rule + 1, economy.impulses));
  // The Jacobian only scales the residuals, so a small rule serves for it.
  const sources = sourcesOfRisk(economy.impulses).length;
  const isLarge = rule !== "monomial" && quadratureSize(rule + 1, sources) > MOST_FOR_JACOBIAN;
  const newton = new NodeNewton(
    isLarge ? new NodeSystem(economy, quadratureFor("monomial", economy.impulses)) : system,
  );
  const all = economy.point.y.slice();
  return (states) => {
    levels(states, all);
    for (const own of [system, newton.system]) own.moveTo(states);
    const values = Float64Array.from(economy.unknowns, (variable) => all[variable]);
    let error = newton.findStep(values, forecasts);
    if (isLarge && error < Infinity) {
      system.evaluate(values, forecasts, false);
      error = newton.solveInto(newton.step, system.residuals);
    }
    return error < 1 ? Math.max(error, Number.EPSILON) : 1;
  };
}

/** Points that fill the frame evenly and lie on no grid: multiples of the powers of a generalized golden ratio. */
export function pointsIn(frame: Frame, count: number): Float64Array[] {
  const [placer, { length: d }] = [new Placer(frame), frame.domain];
  let ratio = 2;
  for (let step = 0; step < 40; step++) ratio = (1 + ratio) ** (1 / (d + 1));
  return upTo(count).map((k) => placer.statesAt(upTo(d).map((j) => 2 * ((0.5 + (k + 1) / ratio ** (j + 1)) % 1) - 1)));
}

export function* measureErrors(meter: Meter, points: readonly Float64Array[], effort: Effort): Work<EulerErrors> {
  const errors: number[] = [];
  for (const point of points) {
    errors.push(meter(point));
    if (effort.isDue) yield* effort.pause();
  }
  return { mean: Math.log10(errors.reduce((a, b) => a + b) / errors.length), max: Math.log10(Math.max(...errors)) };
}

export const hasKinks = ({ dynamic }: Model): boolean => Boolean(dynamic.kinks || dynamic.complementarity);

/** A smooth policy that is extrapolated a little loses less than this factor, or stays below this error. */
const KINK = { factor: 100, leastError: 1e-5 };

/** Whether an error outside the domain suggests a bound that binds only there, and that the policies know nothing of. */
export const suggestsKink = (model: Model, error: number, inside: EulerErrors): boolean =>
  hasKinks(model) && error > Math.max(KINK.leastError, KINK.factor * 10 ** inside.max);
