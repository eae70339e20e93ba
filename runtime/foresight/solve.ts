import { requireRoom } from "../analysis/series.js";
import { boundsOf, type Bound } from "../core/bounds.js";
import { SaddlepathError, type Warn } from "../core/errors.js";
import { incidenceOf } from "../core/incidence.js";
import type { Model } from "../core/model.js";
import { byName, short } from "../core/names.js";
import type { Levels } from "../core/point.js";
import type { Foresight, Paths } from "../core/results.js";
import { maxAbs } from "../linalg/matrix.js";
import { refuseDiscretion, requireAdditiveShocks } from "../perturbation/failures.js";
import { warnOfRegimes } from "../perturbation/kinks.js";
import type { Scenario } from "../state/scenario.js";
import type { ModelState } from "../state/state.js";
import { warnOfFreeValues, warnOfShortHorizon } from "./findings.js";
import { constantData, scenarioData, type Span } from "./given.js";
import type { Data } from "./homotopy.js";
import { Horizon } from "./horizon.js";
import { linearizedAt } from "./linearized.js";
import { Newton } from "./newton.js";
import { honoursTags } from "./options.js";
import { findParts, type Part } from "./parts.js";
import { searchPath } from "./search.js";
import { StackedSystem } from "./stacked.js";

/** The path, its copies and the factor of the Jacobian take about this many numbers for each unknown. */
const NUMBERS_PER_UNKNOWN = 25;

function boundsInForce({ model, p, options }: ModelState, warn: Warn): Bound[] {
  const ignored = model.dynamic.complementarity?.conditions.find(({ needsOption }) => needsOption);
  if (ignored && !honoursTags(options)) {
    warn("mcp-ignored", "As in Dynare, mcp tags and ramsey_constraints have no effect without the option lmmcp.", {
      at: model.equations[ignored.equation],
    });
  }
  return boundsOf(model, p, honoursTags(options));
}

function warnOfPeriodZero({ model, warn }: ModelState, { shockPaths }: Scenario, { first }: Horizon): void {
  for (const { shock, at } of shockPaths.filter(({ from }) => from < 1)) {
    const name = model.shocks[shock];
    const effect =
      first < 1
        ? `It counts as ${name}'s value before the simulation; Dynare 5.3 may lose it.`
        : "No equation reads it.";
    warn("period-zero", `${name} is given a value in period 0, and the simulation starts in period 1. ${effect}`, {
      at,
    });
  }
}

/** Two values this near differ only by rounding. */
const SAME_VALUE = 1e-9;

function warnOfIdleParameters({ p, model, warn }: ModelState, { idleParameters = [] }: Scenario): void {
  const idle = idleParameters.filter(([index, lost]) => !(Math.abs(lost - p[index]) <= SAME_VALUE * Math.abs(lost)));
  if (idle.length === 0) return;
  const listed = idle.map(([index, lost]) => `${model.parameters[index]} = ${short(p[index])}, not ${short(lost)}`);
  const message = `As in Dynare, this simulation does not take its parameters from steady_state_model: ${listed.join("; ")}.`;
  warn("closed-form-parameters", message, { hint: "Put steady; before it, which puts them in force." });
}

function requirePeriods({ equations }: Model, periods: number): void {
  if (periods > 0) return requireRoom(NUMBERS_PER_UNKNOWN * equations.length, periods, "periods");
  throw new SaddlepathError("invalid-value", "A perfect-foresight simulation needs a number of periods.", {
    hint: "Give one, as in periods=200.",
  });
}

/** The model over a number of periods, at the parameters in force. It can solve for several sets of given values. */
export class PathSolver {
  readonly system: StackedSystem;
  readonly span: Span;
  readonly newton: Newton;
  private readonly parts: Part[];

  constructor(state: ModelState, model: Model, periods: number, warn: Warn) {
    const { p, progress } = state;
    refuseDiscretion(model, "Perfect foresight");
    requirePeriods(model, periods);
    state.requireParameters();
    const incidence = incidenceOf(model, p);
    const horizon = new Horizon(model, incidence, periods);
    const bounds = boundsInForce(state, warn);
    warnOfRegimes(model, warn);
    this.span = { first: horizon.firstSolved - 1, last: horizon.lastSolved + 1 };
    this.system = new StackedSystem(model, horizon, p, new Float64Array(state.y.length + state.x.length), bounds);
    this.newton = new Newton(this.system, () =>
      progress?.(`Perfect foresight, iteration ${Math.ceil(this.newton.iterations)}`),
    );
    this.parts = findParts(model.dynamic.sparsity, incidence, bounds);
  }

  /** Leaves the path in `system`. STEADY_STATE() reads `steady`. */
  solve(data: Data, { initial, terminal }: Pick<Scenario, "initial" | "terminal">, steady: Levels, warn: Warn): void {
    const { system, span } = this;
    system.steady.set([...steady.y, ...steady.x]);
    const filledIn = {
      y: terminal.y.map((level, i) => level || initial.y[i] || 1),
      x: terminal.x.map((level, j) => level || initial.x[j]),
    };
    searchPath(this.newton, this.parts, data, () =>
      [terminal, initial, filledIn].map((levels) => constantData(levels, span)),
    );
    warnOfFreeValues(system, warn);
    warnOfShortHorizon(system, warn);
  }
}

/** The declared variables and the shocks from period `first` to `last`, out of rows that begin with period `from`. */
export function namedPaths(
  { variables, shocks, equations }: Model,
  { y, x }: Data,
  from: number,
  { first, last }: Span,
): Pick<Foresight, "paths" | "shockPaths" | "firstPeriod"> {
  const named = (names: readonly string[], rows: Float64Array, width: number): Paths =>
    byName(names, (i) => new Float64Array(last - first + 1).map((_, t) => rows[(first - from + t) * width + i]));
  return {
    paths: named(variables, y, equations.length),
    shockPaths: named(shocks, x, shocks.length),
    firstPeriod: first,
  };
}

/** The path that satisfies the model in every period of the scenario. STEADY_STATE() reads `steady`. */
export function solveForesight(state: ModelState, scenario: Scenario, steady: Levels): Foresight {
  const { p, warn } = state;
  const { terminal, periods } = scenario;
  const model = state.options.isLinearized ? linearizedAt(state.model, { ...terminal, p }) : state.model;
  if (scenario.shockPaths.length > 0) requireAdditiveShocks(model, "Perfect foresight with shocks");
  const solver = new PathSolver(state, model, periods, warn);
  const { system, span, newton } = solver;
  warnOfIdleParameters(state, scenario);
  warnOfPeriodZero(state, scenario, system.horizon);
  solver.solve(scenarioData(model, scenario, span, system.horizon.last), scenario, steady, warn);
  return {
    ...namedPaths(model, system, span.first, system.horizon),
    periods,
    terminal: byName(model.variables, (i) => terminal.y[i]),
    iterations: Math.max(1, Math.round(newton.iterations)),
    largestResidual: maxAbs(system.residuals),
  };
}
