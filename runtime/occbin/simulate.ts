import { requireRoom } from "../analysis/series.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Paths, Values } from "../core/results.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { warnOfBlindSpots } from "../perturbation/blind-spots.js";
import { Perturber } from "../perturbation/perturb.js";
import type { News } from "../state/plans.js";
import type { ModelState } from "../state/state.js";
import type { OccbinOptions } from "./options.js";
import { Forecaster, follow } from "./outlook.js";
import { RegimeRules, type Regime } from "./regime-rules.js";
import { spellsOf, type Spell } from "./spells.js";

/** All series are levels from period 1. */
export interface Piecewise<Variable extends string = string, Shock extends string = string> {
  readonly paths: Paths<Variable>;
  /** With no constraint ever binding. */
  readonly linear: Paths<Variable>;
  readonly shockPaths: Paths<Shock>;
  readonly steadyState: Values<Variable>;
  /** For each constraint: 1 in the periods in which it binds, and else 0. */
  readonly regimes: Paths;
  /** For period 1 and each later one with a surprise: the spells that are then expected of each constraint. */
  readonly expected: readonly {
    readonly period: number;
    readonly spells: Readonly<Record<string, readonly Spell[]>>;
  }[];
}

/** Making the workspace would be a third of a small model's simulation. */
const SOLVERS = new WeakMap<Model, Perturber>();

/** A row for each period. As in Dynare, the simulation lasts at least until the last of them. */
export function surpriseTable(shocks: readonly string[], news: readonly News[], periods: number): Dense {
  const length = news.reduce((last, own) => Math.max(last, own.periods![1]), periods);
  requireRoom(shocks.length, length, "periods");
  const table = dense(length, shocks.length);
  for (const { shock, periods: range, values, at } of news) {
    const [from, to] = range!;
    if (from < 1 || !values.every(Number.isFinite))
      throw new SaddlepathError("invalid-value", `A surprise to ${shock} needs a finite value, in period 1 or later.`, {
        at,
      });
    for (let t = from; t <= to; t++)
      table.data[(t - 1) * shocks.length + shocks.indexOf(shock)] = values[t - from] ?? values[0];
  }
  return table;
}

/** `initial` has the levels of all variables in period 0, and is the steady state by default. */
export function simulatePiecewise(
  state: ModelState,
  surprises: Dense,
  { checkAhead, isCurbed }: Omit<OccbinOptions, "occbinPeriods">,
  initial?: (steadyState: Float64Array) => Float64Array,
): Piecewise {
  const { model, x, progress } = state;
  const { constraints } = model.regimes!;
  const forced = constraints.find((constraint) => state.p[constraint.switch] !== 0);
  if (forced)
    throw new SaddlepathError(
      "invalid-value",
      `${model.parameters[forced.switch]} must be 0: the solver sets it itself.`,
    );
  if (!SOLVERS.has(model)) SOLVERS.set(model, new Perturber(model, 1));
  warnOfBlindSpots({ ...model, regimes: undefined }, state.warn);
  const {
    dynamics: { linear: rule },
    parameters: p,
  } = SOLVERS.get(model)!.solve(state);
  const { steadyState: y, states } = rule;
  const [n, { rows: periods }] = [y.length, surprises];
  requireRoom(4 * n, periods + checkAhead, "periods");
  const rules = new RegimeRules(model, { y, x, p }, rule);
  const forecaster = new Forecaster(model, { y, x, p }, rules, isCurbed);
  const [piecewise, linear] = [dense(periods + 1, n), dense(periods + 1, n)];
  for (const table of initial ? [piecewise, linear] : []) table.data.set(initial!(y).map((level, i) => level - y[i]));
  const inputsFrom = (table: Dense, t: number): Float64Array =>
    Float64Array.from([...states.map((i) => table.data[t * n + i]), ...rowOf(surprises, t)]);
  const names = constraints.map(({ name }) => name);
  const binding = (regimes: readonly Regime[], k: number): number[] =>
    regimes.map((regime) => Number(regime[k] === "1"));
  const starts = [...Array(periods).keys()].filter((t) => t === 0 || rowOf(surprises, t).some(Boolean));
  const realized: Regime[] = [];
  let left: readonly Regime[] = [];
  const expected = starts.map((t, k) => {
    progress?.("Simulating with constraints", t / periods);
    const length = (starts[k + 1] ?? periods) - t;
    const guess = Array.from(
      { length: Math.max(checkAhead + 1, length + 1, left.length) },
      (_, s) => left[s] ?? rules.slack,
    );
    const { regimes, path } = forecaster.outlook(t + 1, inputsFrom(piecewise, t), guess);
    piecewise.data.set(path.data.subarray(0, length * n), (t + 1) * n);
    linear.data.set(follow(Array(length).fill(rules.baseline), states, inputsFrom(linear, t)).data, (t + 1) * n);
    for (let s = 0; s < length; s++) realized.push(regimes[s]);
    left = regimes.slice(length);
    return { period: t + 1, spells: byName(names, (own) => spellsOf(binding(regimes, own), t + 1)) };
  });
  const series = ({ cols, data }: Dense, column: number, level: number, first: number): Float64Array => {
    const values = new Float64Array(periods);
    for (let t = 0; t < periods; t++) values[t] = level + data[(first + t) * cols + column];
    return values;
  };
  return {
    paths: byName(model.variables, (i) => series(piecewise, i, y[i], 1)),
    linear: byName(model.variables, (i) => series(linear, i, y[i], 1)),
    shockPaths: byName(model.shocks, (j) => series(surprises, j, x[j], 0)),
    steadyState: byName(model.variables, (i) => y[i]),
    regimes: byName(names, (k) => new Float64Array(binding(realized, k))),
    expected,
  };
}
