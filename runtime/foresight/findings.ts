// What the user is told about a simulation that failed, or that deserves a second look.

import { SaddlepathError, type Warn } from "../core/errors.js";
import { short } from "../core/names.js";
import { equationLabel } from "../perturbation/failures.js";
import type { StackedSystem } from "./stacked.js";

const MOST_LISTED = 6;
/** A variable has settled if this share of its whole movement is left in the last period. */
const SETTLED = 0.01;

/** Products of numbers this large overflow. */
const OVERFLOWING = 1e150;

/** The failure of a path that is solved up to the period in view, and has there outgrown the range of numbers. */
function explosion({ model, y, n, from, to, horizon }: StackedSystem): SaddlepathError | undefined {
  if (to - from > 1) return undefined;
  const around = [...y.subarray(from * n, (from + 3) * n)];
  const variable = model.variables.find((_, i) => [0, 2 * n].some((row) => Math.abs(around[row + i]) > OVERFLOWING));
  const period = horizon.firstSolved + from;
  return variable === undefined
    ? undefined
    : new SaddlepathError(
        "explosive-path",
        `The path explodes: by period ${period}, ${variable} has outgrown the range of numbers.`,
        {
          hint: "Simulate fewer periods, or look for a process with persistence above 1.",
          evidence: { period },
        },
      );
}

/**
 * The system must stand evaluated at the path to report on. `reached` is how far the homotopy came, and `runaway` the
 * place of an unknown that ran off to infinity, or −1.
 */
export function noConvergence(system: StackedSystem, reached: number, runaway: number): SaddlepathError {
  const { model, residuals, horizon, n, notDifferentiable } = system;
  const exploded = explosion(system);
  if (exploded) return exploded;
  let [firstNaN, largest] = [-1, system.from * n];
  for (let k = system.to * n - 1; k >= system.from * n; k--) {
    if (!Number.isFinite(residuals[k])) firstNaN = k;
    if (Math.abs(residuals[k]) >= Math.abs(residuals[largest])) largest = k;
  }
  const place = firstNaN >= 0 ? firstNaN : notDifferentiable >= 0 ? notDifferentiable : largest;
  const [t, row] = [Math.floor(place / n), place % n];
  const where = `equation ${equationLabel(model, row)} in period ${horizon.firstSolved + t}`;
  system.moveTo(t);
  const cause = model.explain?.("dynamic", row, { point: system.point, parameters: system.p, steady: system.steady });
  const isUndefined = firstNaN >= 0 || notDifferentiable >= 0;
  const lines = [
    isUndefined
      ? `No path was found: ${firstNaN >= 0 ? "" : "a derivative of "}${where} is ${firstNaN >= 0 ? residuals[place] : "not finite"}.`
      : `No path was found. The largest residual is ${short(residuals[place])}, in ${where}.`,
    ...(isUndefined && cause ? [`The cause is ${cause}.`] : []),
    ...(runaway >= 0 && runaway % n < model.variables.length
      ? [`The residuals shrink only as ${model.variables[runaway % n]} runs off to infinity.`]
      : []),
    ...(reached > 0
      ? [
          `A path exists for ${Math.floor(100 * reached)}% of the shocks and of the distance from the initial to the terminal values.`,
        ]
      : []),
  ];
  return new SaddlepathError("no-convergence", lines.join("\n"), {
    at: model.equations[row],
    hint: isUndefined
      ? `Check the initial and terminal values and the shocks.${model.stateSplit ? "" : " What initval, endval or histval leaves out is 0; steady computes it."}`
      : "The shocks may be too large for any path to exist, or the terminal values may not be a steady state.",
    evidence: { residuals: [{ equation: row + 1, residual: residuals[place] }], period: horizon.firstSolved + t },
  });
}

export function warnOfFreeValues({ model, free, horizon, n }: StackedSystem, warn: Warn): void {
  const periods = new Map<string, number[]>();
  for (const place of free.filter((at) => at % n < model.variables.length)) {
    const name = model.variables[place % n];
    if (!periods.has(name)) periods.set(name, []);
    periods.get(name)!.push(horizon.firstSolved + Math.floor(place / n));
  }
  if (periods.size === 0) return;
  const listed = [...periods]
    .slice(0, MOST_LISTED)
    .map(([name, when]) =>
      when.length === 1
        ? `${name} in period ${when[0]}`
        : `${name} in ${when.length} periods from ${when[0]} to ${when.at(-1)}`,
    );
  warn(
    "undetermined-path",
    `The equations do not determine ${listed.join(", ")}. This path satisfies them, but so do others.`,
    {
      hint: "Look for a variable that drops out of the model, or an equation that follows from the others.",
    },
  );
}

/** The terminal values steer a forward-looking model, so a path that is still on its way at the end is bent by them. */
export function warnOfShortHorizon({ model, y, horizon, n }: StackedSystem, warn: Warn): void {
  if (model.timing.forward.length === 0) return;
  const at = (variable: number, period: number): number => y[(period - horizon.firstSolved + 1) * n + variable];
  const { periods } = horizon;
  const unsettled = model.variables.flatMap((name, i) => {
    const terminal = at(i, periods + 1);
    let range = 0;
    for (let period = 1; period <= periods; period++) range = Math.max(range, Math.abs(at(i, period) - terminal));
    const gap = Math.abs(at(i, periods) - terminal);
    // A variable with a unit root comes to rest at another level, which is no fault.
    const isMoving = Math.abs(at(i, periods) - at(i, periods - 1)) > 1e-4 * gap;
    return gap > SETTLED * range && gap > 1e-7 * Math.max(1, Math.abs(terminal)) && isMoving
      ? [{ name, share: gap / range }]
      : [];
  });
  if (unsettled.length === 0) return;
  const listed = unsettled.sort((a, b) => b.share - a.share).slice(0, MOST_LISTED);
  const names = listed.map(({ name, share }) => `${name} (${Math.round(100 * share)}%)`).join(", ");
  warn(
    "short-horizon",
    `The path has not settled by period ${periods}. This much of the way to the terminal values is left: ${names}.`,
    {
      hint: "Simulate more periods, and make the terminal values a steady state.",
    },
  );
}
