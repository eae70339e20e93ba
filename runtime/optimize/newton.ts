// Newton's method in the arguments themselves. It puts on its bound what belongs there, and so can prove a peak.

import { transpose, type Dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { Spectrum, curvatureAt } from "./curvature.js";
import { clipped, dot, type Candidate, type Objective, type Region } from "./objective.js";

const MOST_STEPS = 12;
const MOST_HALVINGS = 25;
/** A step that promises less is within 1e-4 standard deviations of the peak. */
const CONVERGED = 1e-8;
/** If the line search fails although the step promised so little, that is rounding. */
export const NEGLIGIBLE_GAIN = 1e-5;

export interface Settled extends Candidate {
  /** Minus the Hessian at x. */
  readonly curvature: Dense;
  /** The arguments that a bound holds back. */
  readonly held: readonly number[];
  /** The step that remains, and what a quadratic would gain by it. */
  readonly step: Float64Array;
  readonly promise: number;
}

function examine(objective: Objective, region: Region, { x, value }: Candidate): [Settled, Spectrum] {
  const n = x.length;
  const gradient = new Float64Array(n);
  objective.gradient(x, gradient);
  const curvature = curvatureAt(objective, x, region.scales);
  const room = (k: number): number => (gradient[k] > 0 ? region.upper[k] : region.lower[k]) - x[k];
  const reach = (k: number): number =>
    Math.abs(gradient[k]) / Math.max(curvature.data[k * (n + 1)], region.scales[k] ** -2);
  const held = [...x.keys()].filter((k) => Math.abs(room(k)) < reach(k));
  const spectrum = new Spectrum(
    curvature,
    region.scales,
    [...x.keys()].filter((k) => !held.includes(k)),
  );
  const root = spectrum.root();
  const step = applyTo(new Float64Array(n), root, applyTo(new Float64Array(n), transpose(root), gradient));
  for (const k of held) step[k] = room(k);
  return [{ x, value, curvature, held, step, promise: dot(gradient, step) / 2 }, spectrum];
}

function along(objective: Objective, region: Region, from: Candidate, step: Float64Array): Candidate | undefined {
  for (let k = 0, length = 1; k < MOST_HALVINGS; k++, length /= 2) {
    const x = clipped(
      from.x.map((value, i) => value + length * step[i]),
      region,
    );
    const value = objective.value(x);
    if (value > from.value) return { x, value };
  }
  return undefined;
}

export function settle(objective: Objective, region: Region, start: Candidate): Settled {
  for (let count = 0, here = start; ; count++) {
    const [settled, spectrum] = examine(objective, region, here);
    // A saddle has no slope, and is left along its upward curve.
    const ascent = spectrum.ascent();
    const isOffBound = settled.held.some((k) => settled.step[k] !== 0);
    const steps = [
      ...(settled.promise > CONVERGED || isOffBound ? [settled.step] : []),
      ...(ascent ? [ascent, ascent.map((move) => -move)] : []),
    ];
    const next =
      count < MOST_STEPS &&
      steps.reduce<Candidate | undefined>((found, step) => found ?? along(objective, region, here, step), undefined);
    if (!next) return settled;
    here = next;
  }
}
