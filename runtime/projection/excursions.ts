// Watches simulations for what their results cannot show: states outside the domain, and followers without a value.

import type { Warn } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { inWords, short } from "../core/names.js";
import { type Meter, suggestsKink } from "./accuracy.js";
import { Placer } from "./frame.js";
import type { SavedProjection } from "./saved.js";

/** Leaving the domain matters if it is this often, or if the Euler errors out there add so much to the mean, or reach so much. */
const MATTERS = { share: 0.05, addedError: 1e-4, largestError: 2e-2 };
const MOST_KEPT = 32;

export class Excursions {
  private readonly placer: Placer;
  private periods = 0;
  private outside = 0;
  private readonly byState: Float64Array;
  private readonly undefinedIn = new Map<number, number>();
  /** Every `spacing`-th point outside, and the farthest. */
  private kept: Float64Array[] = [];
  private spacing = 1;
  private farthest = { distance: 0, states: new Float64Array(0) };

  constructor(private readonly saved: SavedProjection) {
    this.placer = new Placer(saved);
    this.byState = new Float64Array(saved.states.length);
  }

  forget(): void {
    [this.periods, this.outside, this.kept, this.spacing, this.farthest.distance] = [0, 0, [], 1, 0];
    this.byState.fill(0);
    this.undefinedIn.clear();
  }

  note(states: Float64Array): void {
    this.periods++;
    const distance = this.placer.distance(states);
    if (distance <= 1) return;
    this.saved.domain.forEach(([low, high], j) => (this.byState[j] += Number(states[j] < low || states[j] > high)));
    if (!(distance <= this.farthest.distance)) this.farthest = { distance, states: states.slice() };
    if (this.outside++ % this.spacing === 0) this.kept.push(states.slice());
    if (this.kept.length === MOST_KEPT)
      [this.kept, this.spacing] = [this.kept.filter((_, k) => k % 2 === 0), 2 * this.spacing];
  }

  get isMostlyOutside(): boolean {
    return this.outside > this.periods / 2;
  }

  noteUndefined(variable: number): void {
    this.undefinedIn.set(variable, (this.undefinedIn.get(variable) ?? 0) + 1);
  }

  report(model: Model, meter: Meter, warn: Warn): void {
    const { periods, outside, kept, undefinedIn } = this;
    const { states, domain, variables } = this.saved;
    const often = (count: number): string =>
      `in ${count} of ${periods} periods (${short((100 * count) / periods, 2)}%)`;
    if (undefinedIn.size > 0)
      warn(
        "undefined-variable",
        `The simulation has no value of ${inWords([...undefinedIn].map(([variable, count]) => `${variables[variable]} ${often(count)}`))}.`,
        {
          hint: "Its equation cannot be evaluated there, as with the logarithm of a negative number. No other variable depends on it.",
        },
      );
    if (outside === 0) return;
    const errors = kept.map(meter);
    const largest = Math.max(meter(this.farthest.states), ...errors);
    const added = (errors.reduce((a, b) => a + b) / errors.length) * (outside / periods);
    const isKink = suggestsKink(model, largest, this.saved.eulerErrors);
    const isSlight =
      outside / periods <= MATTERS.share && added <= MATTERS.addedError && largest <= MATTERS.largestError;
    if (isSlight && !isKink) return;
    const lines = states.flatMap(({ name }, j) =>
      this.byState[j] === 0
        ? []
        : `${name} is outside [${domain[j].map((end) => short(end)).join(", ")}] ${often(this.byState[j])}`,
    );
    warn(
      "outside-domain",
      `The simulation leaves the domain: ${lines.join("; ") || often(outside)}. The Euler error there reaches ${largest.toExponential(1)}.`,
      { hint: `There the policies are extrapolated${isKink ? ", and may break a bound" : ""}. Widen the domain.` },
    );
  }
}
