// Without a stable steady state, time iteration starts from a last period, and works back from there.

import { SaddlepathError } from "../core/errors.js";
import { steadyPoint } from "../core/point.js";
import { allVariables } from "../core/variables.js";
import { maxAbs } from "../linalg/matrix.js";
import { LeastSquares } from "../steady/least-squares.js";
import { measure, type Measured, type Setup, type Solved, solveOn } from "./attempt.js";
import { type Interval, upTo } from "./basis.js";
import type { Economy } from "./economy.js";
import type { Work } from "./effort.js";
import { axesOf, Placer } from "./frame.js";
import { isTolerable, refuseWorthless } from "./refinement.js";
import type { PolicyLevels } from "./rule-policy.js";
import { drift, unlinked } from "./states.js";

/** In the last period, the economy leaves these shares of its stocks; one is tried after another. */
const SHARES_LEFT = [0.5, 0.9, 1, 0];
const MOST_STEPS = 30;
const DIFFERENCE = 1e-7;
/** A policy that moves by less across the whole domain, beside the states, does not depend on them. */
const FLAT = 1e-6;

/** The unknowns nearest to the guess that satisfy the equations without expectations, and leave that share of each stock. */
function lastPeriod({ model, point, states, unknowns, forecasts, followers }: Economy, share: number): PolicyLevels {
  const n = point.y.length;
  const [z, steady, residuals] = [steadyPoint(point), steadyPoint(point).slice(2 * n), new Float64Array(n)];
  const isLaw = (row: number): boolean =>
    states.some(({ equation }) => equation === row) || followers.some(([equation]) => equation === row);
  const rows = [...residuals.keys()].filter(
    (row) => !isLaw(row) && !forecasts.some((i) => model.dynamic.sparsity[row].includes(2 * n + i)),
  );
  const isChosen = ([variable]: readonly [number, number]): boolean => unknowns.includes(variable);
  const stocks = [...states.keys()].filter((j) => states[j].lags.some(isChosen) && states[j].loadings.length === 0);
  const size = Math.max(unknowns.length, rows.length + stocks.length);
  const solver = new LeastSquares(size);
  const today = z.subarray(n, 2 * n);
  return (at, out) => {
    const gapsAt = (values: Float64Array): Float64Array => {
      unknowns.forEach((variable, i) => (today[variable] = values[i]));
      const next = states.map((state) => unlinked(state, drift(state, today)));
      states.forEach(({ equation, column }, j) => equation !== undefined && (z[column + n] = next[j]));
      model.dynamic.residual(z, point.p, steady, residuals);
      const gaps = [...rows.map((row) => residuals[row]), ...stocks.map((j) => next[j] - share * at[j])];
      return new Float64Array(size).map((_, k) => gaps[k] ?? 0);
    };
    states.forEach(({ column }, j) => (z[column] = at[j]));
    const values = Float64Array.from(unknowns, (variable) => point.y[variable] || 1);
    for (
      let count = 0, step: Float64Array = values;
      count < MOST_STEPS && maxAbs(step) > DIFFERENCE * maxAbs(values);
      count++
    ) {
      const [gaps, slopes] = [gapsAt(values), new Float64Array(size * size)];
      values.forEach((value, i) => {
        const move = DIFFERENCE * (1 + Math.abs(value));
        gapsAt(values.with(i, value + move)).forEach((gap, k) => (slopes[k * size + i] = (gap - gaps[k]) / move));
      });
      solver.factor(slopes, new Float64Array(size).fill(1));
      solver.solveVector((step = gaps));
      values.forEach((value, i) => (values[i] = value - step[i]));
    }
    unknowns.forEach((variable, i) => (out[variable] = values[i]));
  };
}

/** Such as c = 0 everywhere, which satisfies c(+1) = βR·c and is no one's choice. */
export function isDegenerate({
  economy: { unknowns, forecasts },
  values: { rows, cols, data },
  frame,
}: Solved): boolean {
  const width = Math.max(0, ...frame.domain.map(([low, high]) => high - low));
  const isFlat = (column: number): boolean =>
    upTo(rows).every((node) => Math.abs(data[node * cols + column]) <= FLAT * width);
  return width > 0 && forecasts.length > 0 && forecasts.every((variable) => isFlat(unknowns.indexOf(variable)));
}

type Starts = readonly (readonly [PolicyLevels, isNear: boolean])[];

/** From the caller's start if there is one, and then from last periods. */
function* solveBackwards(setup: Setup, given: Starts): Work<Solved> {
  const { economy, effort } = setup;
  const fromGuess: PolicyLevels = (_, out) => out.set(economy.point.y);
  const starts = [
    ...given,
    ...[...SHARES_LEFT.map((share) => lastPeriod(economy, share)), fromGuess].map((start) => [start, false] as const),
  ];
  let failure: SaddlepathError | undefined;
  for (const [start, isNear] of starts) {
    const found = yield* effort.attempt(Infinity, solveOn(setup, start, isNear));
    if (found instanceof SaddlepathError) failure ??= found;
    else if (!isDegenerate(found)) return found;
    if (effort.spent > effort.limit) break;
  }
  const names = economy.forecasts.map((variable) => allVariables(economy.model)[variable]);
  if (failure) {
    const {
      message,
      evidence,
      diagnostics: [{ file, line }],
    } = failure;
    throw new SaddlepathError("no-convergence", `${message}\nThere is no first-order solution to start from.`, {
      evidence,
      at: line === undefined ? undefined : { file, line },
      hint: "Try another --domain, or leave out --method.",
    });
  }
  throw new SaddlepathError(
    "no-convergence",
    `Every start led to ${names.join(" = ")} = 0 at all states. That satisfies the equations, but is no solution of the economy's problem.`,
    {
      hint: "Check that the problem has a solution over an infinite horizon at these parameters.",
    },
  );
}

/** The same box with its positive states, and the variables that are positive in a last period, in logarithms. */
function inLogarithms(setup: Setup): Setup | undefined {
  const { economy, frame } = setup;
  const inLogs = frame.domain.map(([low]) => low > 0);
  if (frame.axes || !inLogs.includes(true)) return undefined;
  const placed = frame.domain.map(([low, high], j): Interval =>
    inLogs[j] ? [Math.log(low), Math.log(high)] : [low, high],
  );
  const levels = economy.point.y.slice();
  lastPeriod(economy, SHARES_LEFT[0])(new Placer(frame).middle, levels);
  return {
    ...setup,
    economy: { ...economy, logarithms: economy.unknowns.filter((variable) => levels[variable] > 0) },
    frame: { ...frame, axes: { ...axesOf({ domain: placed }), inLogs } },
  };
}

/** A growing economy leaves any domain, so its policies are extrapolated. If that fails in levels, balanced growth makes it exact in logarithms. */
export function* solveGrowing(setup: Setup, given: Starts): Work<Measured> {
  function* on(own: Setup): Work<Measured> {
    return yield* measure(yield* solveBackwards(own, given));
  }
  const { effort } = setup;
  let best = yield* effort.attempt(effort.limit / 2, on(setup));
  const logged = (best instanceof SaddlepathError || !isTolerable(best)) && inLogarithms(setup);
  const other = logged && (yield* effort.attempt(Infinity, on(logged)));
  if (
    other &&
    !(other instanceof SaddlepathError) &&
    (best instanceof SaddlepathError || other.errors.mean < best.errors.mean)
  )
    best = other;
  if (best instanceof SaddlepathError) throw best;
  refuseWorthless(best);
  return best;
}
