// Paths along which people are surprised. Each surprise starts a new simulation with perfect foresight, from the past
// as it has turned out, and only its periods up to the next surprise come true.

import { requireRoom } from "../analysis/series.js";
import { SaddlepathError, isUnsolvable, type Warn } from "../core/errors.js";
import { byName } from "../core/names.js";
import type { Levels } from "../core/point.js";
import type { Foresight } from "../core/results.js";
import { maxAbs, type Dense } from "../linalg/matrix.js";
import { requireAdditiveShocks } from "../perturbation/failures.js";
import type { News } from "../state/plans.js";
import type { Scenario } from "../state/scenario.js";
import type { ModelState } from "../state/state.js";
import { scenarioData } from "./given.js";
import type { Data } from "./homotopy.js";
import { linearizedAt } from "./linearized.js";
import { PathSolver, namedPaths } from "./solve.js";

/** The past up to some period, and from there on what is expected. */
class Course {
  private readonly data: Data;
  private readonly first: number;
  /** The periods after the last that the equations read. */
  private readonly beyond: number;
  private solver: PathSolver;
  private iterations = 0;
  private largestResidual = 0;
  private readonly warn: Warn;

  /** The first simulation is the scenario's, and none goes past period `last`. */
  constructor(
    private readonly state: ModelState,
    private readonly scenario: Scenario,
    last: number,
  ) {
    const heard = new Set<string>();
    this.warn = (code, ...details) => void (heard.has(code) || (heard.add(code) && state.warn(code, ...details)));
    requireAdditiveShocks(state.model, "A surprise");
    const {
      span,
      system: { horizon },
    } = (this.solver = new PathSolver(state, state.model, scenario.periods, this.warn));
    [this.first, this.beyond] = [span.first, horizon.last - scenario.periods];
    requireRoom(state.y.length + state.x.length, last, "periods");
    this.data = scenarioData(
      state.model,
      scenario,
      { first: span.first, last: last + span.last - scenario.periods },
      horizon.last,
    );
  }

  /** Changes a shock from one period to another, or to the end. */
  change(shock: number, from: number, to: number, value: (old: number, period: number) => number): void {
    const [{ x }, q] = [this.data, this.state.x.length];
    for (let period = from, at; period <= to && (at = (period - this.first) * q + shock) < x.length; period++)
      x[at] = value(x[at], period);
  }

  /** Simulates so many periods from `period` on. */
  look(period: number, periods: number, terminal: Levels): void {
    const { state, data, warn } = this;
    const [n, q] = [terminal.y.length, terminal.x.length];
    const model = state.options.isLinearized ? linearizedAt(state.model, { ...terminal, p: state.p }) : state.model;
    if (this.solver.system.horizon.periods !== periods || model !== state.model)
      this.solver = new PathSolver(state, model, periods, warn);
    const { system, newton } = this.solver;
    const [skipped, own] = [period - 1, 1 - this.first];
    for (let row = skipped + own + periods; row * n < data.y.length && row < skipped + system.y.length / n; row++)
      data.y.set(terminal.y, row * n);
    const seen = {
      y: data.y.slice(skipped * n, skipped * n + system.y.length),
      x: data.x.slice(skipped * q, skipped * q + system.x.length),
    };
    const before = newton.iterations;
    try {
      this.solver.solve(seen, { initial: this.scenario.initial, terminal }, terminal, warn);
    } catch (error) {
      if (!isUnsolvable(error)) throw error;
      const {
        code,
        message,
        evidence,
        diagnostics: [{ hint, file, line }],
      } = error;
      throw new SaddlepathError(
        code,
        `${message}\nThis is the path expected in period ${period}, which counts as its period 1.`,
        {
          hint,
          at: line === undefined ? undefined : { file, line },
          evidence: { ...evidence, period: skipped + (evidence.period ?? 1) },
        },
      );
    }
    data.y.set(system.y.subarray(own * n), (skipped + own) * n);
    this.iterations += newton.iterations - before;
    this.largestResidual = Math.max(this.largestResidual, maxAbs(system.residuals));
  }

  result(periods: number, terminal: Levels, withEnd: boolean): Foresight {
    const { model } = this.state;
    const { first } = this.solver.system.horizon;
    return {
      ...namedPaths(model, this.data, this.first, { first, last: periods + (withEnd ? this.beyond : 0) }),
      periods,
      terminal: byName(model.variables, (i) => terminal.y[i]),
      iterations: Math.max(1, Math.round(this.iterations)),
      largestResidual: this.largestResidual,
    };
  }
}

/** `shocks` has a row of innovations for each period. People expect none to follow, over the scenario's periods. */
export function followExtendedPath(state: ModelState, scenario: Scenario, shocks: Dense): Foresight {
  const { terminal, periods: horizon } = scenario;
  const course = new Course(state, scenario, shocks.rows + horizon - 1);
  for (let period = 1; period <= shocks.rows; period++) {
    for (let j = 0; j < shocks.cols; j++)
      course.change(j, period, period, (level) => level + shocks.data[(period - 1) * shocks.cols + j]);
    course.look(period, horizon, terminal);
    state.progress?.("Extended path", period / shocks.rows);
  }
  return course.result(shocks.rows, terminal, false);
}

/** The steady state for other values of the shocks, searched from the last one. It stays in force. */
function steadyStateAt(state: ModelState, { y }: Levels, x: Float64Array): Levels {
  state.y.set(y);
  state.model.shocks.forEach((name, j) => (state.values[name] = x[j]));
  state.keepingParameters(() => state.moveToSteadyState({}));
  return { y: state.y.slice(), x };
}

const CHANGES: Readonly<Record<News["change"], (old: number, value: number, terminal: number) => number>> = {
  set: (_, value) => value,
  add: (old, value) => old + value,
  multiply: (old, value) => old * value,
  scale: (_, value, terminal) => terminal * value,
};

function requireTimely(
  { shock, learntIn = 1, periods: [from, to] = [learntIn, learntIn], at }: News,
  periods: number,
): void {
  const fault =
    to > periods
      ? `${shock} has news for period ${to}, but the simulation ends in period ${periods}.`
      : from < learntIn && `What is learnt in period ${learntIn} cannot change ${shock} in period ${from}.`;
  if (fault) throw new SaddlepathError("invalid-value", fault, { at });
}

/** The scenario is what is known in period 1. With `keepsLength`, each later simulation is as long as the first. */
export function followNews(
  state: ModelState,
  scenario: Scenario,
  news: readonly News[],
  keepsLength: boolean,
): Foresight {
  const { shocks } = state.model;
  const { periods } = scenario;
  for (const own of news) requireTimely(own, periods);
  const dates = [...new Set([1, ...news.map(({ learntIn }) => learntIn!)])].sort((a, b) => a - b);
  const endOf = (date: number): number => (keepsLength ? periods + date - 1 : periods);
  let terminal = steadyStateAt(state, scenario.terminal, scenario.terminal.x);
  const course = new Course(state, { ...scenario, terminal }, endOf(dates.at(-1)!));
  for (const date of dates) {
    const learnt = news.filter(({ learntIn }) => learntIn === date);
    const x = terminal.x.slice();
    for (const { shock, change, values } of learnt.filter((own) => !own.periods)) {
      const j = shocks.indexOf(shock);
      x[j] = CHANGES[change](x[j], values[0], x[j]);
      course.change(j, date, Infinity, () => x[j]);
    }
    if (x.some((level, j) => level !== terminal.x[j])) terminal = steadyStateAt(state, terminal, x);
    for (const { shock, change, values, periods: [from, to] = [1, 0] } of learnt) {
      const j = shocks.indexOf(shock);
      course.change(j, from, to, (old, period) => CHANGES[change](old, values[period - from] ?? values[0], x[j]));
    }
    course.look(date, endOf(date) - date + 1, terminal);
  }
  return course.result(endOf(dates.at(-1)!), terminal, true);
}
