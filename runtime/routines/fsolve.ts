// Powell's dogleg method, with a Jacobian from differences. Like MATLAB's, it finds the root that lies downhill from its start.

import { solveLinear } from "./algebra.js";

type Vector = readonly number[];
type Equations = (x: Vector) => Vector;

const MOST_ITERATIONS = 400;
/** Central differences are most accurate at about the cube root of the rounding unit. */
const DIFFERENCE = 6e-6;
/** The size of an unknown that starts at 0, and the least share of its start at which any is measured. */
const SMALL = 1e-3;
/** A step this short, as a share of each unknown, is rounding. */
const ROUNDING = 4 * Number.EPSILON;
/** At a root, each residual is below this share of its terms, even if a solver inside the equations leaves noise. */
const SOLVED = 1e-9;
/** And Newton's next step is below this share of each unknown, which it is not where values run off. */
const SETTLED = 1e-5;
/** Keeps the normal equations of a singular Jacobian solvable. */
const RIDGE = 1e-14;

/** Where searches stand inside one another, their limits multiply. So all of them together take at most so many steps. */
const MOST_NESTED_STEPS = 100_000;

let depth = 0;
let stepsLeft = 0;

const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
const length = (a: Vector): number => Math.sqrt(dot(a, a));
const along = (a: Vector, share: number, b: Vector): number[] => a.map((value, k) => value + share * b[k]);
const isFinite = (a: Vector): boolean => a.every(Number.isFinite);

/** By columns. At the edge of the equations' domain, a difference is one-sided. */
function jacobianAt(equations: Equations, x: Vector, f: Vector, sizes: Vector): number[][] {
  return x.map((value, j) => {
    const step = DIFFERENCE * sizes[j];
    const sides = [step, -step].map((move) => [move, equations(x.with(j, value + move))] as const);
    const [[ahead, upper], [behind, lower]] = sides.map((side) => (isFinite(side[1]) ? side : ([0, f] as const)));
    return upper.map((entry, i) => (entry - lower[i]) / (ahead - behind) || 0);
  });
}

function newtonStep(columns: readonly Vector[], f: Vector): number[] {
  const down = f.map((value) => -value);
  const exact = f.length >= columns.length ? solveLinear(f.length, columns.flat(), down) : [NaN];
  if (isFinite(exact)) return exact;
  const ridge = RIDGE * Math.max(...columns.map((column) => dot(column, column))) || 1;
  const normal = columns.flatMap((a, i) => columns.map((b, j) => dot(a, b) + (i === j ? ridge : 0)));
  return solveLinear(
    columns.length,
    normal,
    columns.map((column) => dot(column, down)),
  );
}

const applied = (columns: readonly Vector[], step: Vector, start: Vector): Vector =>
  columns.reduce((sum, column, j) => along(sum, step[j], column), start);

function doglegStep(columns: readonly Vector[], f: Vector, newton: Vector, radius: number): Vector {
  if (length(newton) <= radius) return newton;
  const descent = columns.map((column) => -dot(column, f));
  const effect = applied(
    columns,
    descent,
    f.map(() => 0),
  );
  const cauchy = descent.map(
    (value) => value * Math.min(dot(descent, descent) / dot(effect, effect), radius / length(descent)),
  );
  const leg = along(newton, -1, cauchy);
  const [a, b, c] = [dot(leg, leg), dot(cauchy, leg), dot(cauchy, cauchy) - radius ** 2];
  return along(cauchy, (Math.sqrt(Math.max(0, b * b - a * c)) - b) / a, leg);
}

/** Without `isCautious`, a step is Newton's, cut back only as far as the equations' domain needs. */
function search(
  equations: Equations,
  start: Vector,
  isCautious: boolean,
): [root: Vector, residuals: Vector] | undefined {
  let [x, f] = [start, equations(start)];
  let radius = Math.max(1, length(x));
  for (let iteration = 0; iteration < MOST_ITERATIONS && isFinite(f); iteration++) {
    if (f.every((value) => value === 0)) return [x, f];
    const sizes = x.map((value, j) => Math.max(Math.abs(value), SMALL * (Math.abs(start[j]) || 1)));
    const columns = jacobianAt(equations, x, f, sizes);
    const newton = newtonStep(columns, f);
    const isWithin = (step: Vector, share: number): boolean =>
      step.every((move, j) => Math.abs(move) <= share * sizes[j]);
    const terms = applied(
      columns.map((column) => column.map(Math.abs)),
      sizes,
      f.map(() => 0),
    );
    const isSolved = f.every((value, i) => Math.abs(value) <= SOLVED * terms[i]) && isWithin(newton, SETTLED);
    for (let share = 1; ; share /= 2) {
      const step = isCautious ? doglegStep(columns, f, newton, radius) : newton.map((move) => share * move);
      if (stepsLeft-- <= 0) return undefined;
      if (!isFinite(step) || isWithin(step, ROUNDING)) return isSolved ? [x, f] : undefined;
      const next = equations(along(x, 1, step));
      if (isSolved) return length(next) < length(f) ? [along(x, 1, step), next] : [x, f];
      const linear = applied(columns, step, f);
      const gain = (dot(f, f) - dot(next, next)) / (dot(f, f) - dot(linear, linear));
      radius = gain > 0.75 ? Math.max(radius, 2 * length(step)) : gain > 0.25 ? radius : length(step) / 2;
      if (!(isCautious ? length(next) < length(f) : isFinite(next))) continue;
      [x, f] = [along(x, 1, step), next];
      break;
    }
  }
  return undefined;
}

/** The root, the residuals there, and 1. If none is found: NaN, Infinity and −2, so that no failure passes for a root. */
export function fsolve(equations: Equations, start: Vector): number[] {
  if (depth++ === 0) stepsLeft = MOST_NESTED_STEPS;
  let found;
  try {
    found = search(equations, start, true) ?? search(equations, start, false);
  } finally {
    depth--;
  }
  return found ? [...found.flat(), 1] : [...start.map(() => NaN), ...equations(start).map(() => Infinity), -2];
}
