// A path found part by part: period by period where a part is recursive, and from a better first guess where it is not.

import { otherStarts } from "../steady/starts.js";
import type { Newton } from "./newton.js";
import { isRecursive, type Part } from "./parts.js";
import type { StackedSystem } from "./stacked.js";

export const MOST_ITERATIONS = 50;
/** Starts tried in one period, after its neighbour's values and the file's guess. */
const MOST_OTHER_STARTS = 20;

/** Newton's method on what is in view, from the guess that `start` sets: in full steps, and then more carefully. */
export function solveFrom(newton: Newton, start: () => void): boolean {
  const { system } = newton;
  return system.reformulations.some((kind) =>
    [false, true].some((lineSearch) => {
      system.reformulation = kind;
      start();
      return newton.run({ iterations: MOST_ITERATIONS, lineSearch });
    }),
  );
}

/** Sets the unknowns in view. `valueAt` gets the variable and the solved period. */
function setUnknowns(system: StackedSystem, valueAt: (variable: number, t: number) => number): void {
  const { y, n } = system;
  for (let t = system.from; t < system.to; t++)
    for (let i = 0; i < n; i++) if (system.isUnknown(i, t)) y[(t + 1) * n + i] = valueAt(i, t);
}

/** Solves the t-th period alone, first from the period solved before it. */
function solvePeriod(newton: Newton, part: Part, t: number, neighbour: number, guess: Float64Array): boolean {
  const { system } = newton;
  const { y, n } = system;
  system.narrowTo(part, t, t + 1);
  const near = y.subarray((neighbour + 1) * n, (neighbour + 2) * n);
  const solvesFrom = (values: Float64Array): boolean => solveFrom(newton, () => setUnknowns(system, (i) => values[i]));
  if (solvesFrom(near) || solvesFrom(guess.subarray((t + 1) * n, (t + 2) * n))) return true;
  let tried = 0;
  for (const start of otherStarts(near)) {
    if (solvesFrom(start)) return true;
    if (++tried === MOST_OTHER_STARTS) break;
  }
  // The first attempt's residuals tell most about the failure.
  solvesFrom(near);
  return false;
}

/** One pass through time, in the direction in which the part is recursive. False at the first period with no solution. */
export function sweep(newton: Newton, part: Part, guess: Float64Array): boolean {
  const { solvedPeriods } = newton.system;
  const direction = part.readsLeads && !part.readsLags ? -1 : 1;
  for (let t = direction > 0 ? 0 : solvedPeriods - 1; t >= 0 && t < solvedPeriods; t += direction)
    if (!solvePeriod(newton, part, t, t - direction, guess)) return false;
  return true;
}

/** From a variable's initial to its terminal value: at a constant rate of growth, or along a line if it has none. */
function between(first: number, last: number, share: number): number {
  return first * last > 0 ? first * (last / first) ** share : first + share * (last - first);
}

function solvePart(newton: Newton, part: Part, guess: Float64Array): boolean {
  const { system } = newton;
  const { y, n, solvedPeriods } = system;
  if (isRecursive(part) && sweep(newton, part, guess)) return true;
  const solvesFrom = (valueAt: (variable: number, t: number) => number): boolean => {
    system.narrowTo(part);
    return solveFrom(newton, () => setUnknowns(system, valueAt));
  };
  const inPath = (path: Float64Array) => (i: number, t: number) => path[(t + 1) * n + i];
  const [initial, terminal] = [guess.subarray(0, n), guess.subarray((solvedPeriods + 1) * n)];
  const interpolated = (i: number, t: number): number =>
    between(initial[i], terminal[i], (t + 1) / (solvedPeriods + 1));
  if (solvesFrom(inPath(guess)) || solvesFrom(interpolated)) return true;
  if (isRecursive(part)) return false;
  // A pass forward, with each lead at its guess, at least gives the stocks a feasible path.
  return [inPath(guess), interpolated].some((leads) => {
    system.narrowTo(part);
    setUnknowns(system, leads);
    return sweep(newton, part, guess) && solvesFrom(inPath(y.slice()));
  });
}

/** Solves the parts in turn, from the system's present path. Either way it leaves the whole system in view. */
export function solveByParts(newton: Newton, parts: readonly Part[]): boolean {
  const { system } = newton;
  const guess = system.y.slice();
  const isSolved = parts.every((part) => solvePart(newton, part, guess));
  system.narrowTo();
  return isSolved;
}
