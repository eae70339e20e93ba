import { optionalFunction, requireOptions } from "../core/arguments.js";
import type { Model } from "../core/model.js";
import { short } from "../core/names.js";
import { inClockWords, type Progress } from "../core/progress.js";
import { STEADY_OPTION_NAMES } from "../state/steady-options.js";
import { planSweep, type SweepRequest } from "./plan.js";
import { PointSolver, type SweepRow } from "./point-solver.js";
import { countOf } from "./points.js";

export interface SweepOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends SweepRequest<Variable, Shock, Parameter> {
  readonly onProgress?: Progress;
}

export const SWEEP_OPTION_NAMES = [
  "over",
  "points",
  "draws",
  "measures",
  "parameters",
  "order",
  "seed",
  "data",
  "onProgress",
  ...STEADY_OPTION_NAMES,
];

/** Tells the rate and the time left, each time that it hears of more points. */
export function sweepMeter(all: number, before: number, progress: Progress | undefined): (points: number) => void {
  optionalFunction(progress, "onProgress");
  const start = Date.now();
  let made = 0;
  return (points) => {
    const rate = (1000 * (made += points)) / Math.max(1, Date.now() - start);
    progress?.(
      `Sweeping: ${short(rate, 3)} points a second, ${inClockWords((all - before - made) / rate)} left`,
      (before + made) / all,
    );
  };
}

/** Solves the model at each point, and gives a row for each. A point with no solution is a row with its cause. */
export function sweep<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SweepOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>>,
): SweepRow[] {
  requireOptions(options, SWEEP_OPTION_NAMES, "sweep");
  const plan = planSweep(model, options as SweepOptions);
  const [solver, length] = [new PointSolver(model, plan), countOf(plan.axes)];
  const meter = sweepMeter(length, 0, options.onProgress);
  return Array.from({ length }, (_, point) => {
    const row = solver.rowAt(point);
    meter(1);
    return row;
  });
}
