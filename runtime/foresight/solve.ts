import { requireRoom } from "../analysis/series.js";
import { boundsOf, type Bound } from "../core/bounds.js";
import { SaddlepathError } from "../core/errors.js";
import { incidenceOf } from "../core/incidence.js";
import type { Model } from "../core/model.js";
import { byName, short } from "../core/names.js";
import type { Levels } from "../core/point.js";
import type { Foresight, Paths } from "../core/results.js";
import { maxAbs } from "../linalg/matrix.js";
import { requireAdditiveShocks } from "../perturbation/failures.js";
import type { Scenario } from "../state/scenario.js";
import type { ModelState } from "../state/state.js";
import { warnOfFreeValues, warnOfShortHorizon } from "./findings.js";
import { constantData, scenarioData } from "./given.js";
import { Horizon } from "./horizon.js";
import { linearizedAt } from "./linearized.js";
import { Newton } from "./newton.js";
import { honoursTags } from "./options.js";
import { findParts } from "./parts.js";
import { searchPath } from "./search.js";
import { StackedSystem } from "./stacked.js";

/** The path, its copies and the factor of the Jacobian take about this many numbers for each unknown. */
const NUMBERS_PER_UNKNOWN = 25;

function boundsInForce({ model, p, options, warn }: ModelState): Bound[] {
  const ignored = model.dynamic.complementarity?.conditions.find(({ needsOption }) => needsOption);
  if (ignored && !honoursTags(options)) {
    warn("mcp-ignored", "As in Dynare, mcp tags have no effect without the option lmmcp.", {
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

function namedPaths(names: readonly string[], rows: Float64Array, width: number, { horizon }: StackedSystem): Paths {
  const skipped = horizon.first - (horizon.firstSolved - 1);
  return byName(names, (i) =>
    new Float64Array(horizon.last - horizon.first + 1).map((_, t) => rows[(skipped + t) * width + i]),
  );
}

function requirePeriods({ equations }: Model, periods: number): void {
  if (periods > 0) return requireRoom(NUMBERS_PER_UNKNOWN * equations.length, periods, "periods");
  throw new SaddlepathError("invalid-value", "A perfect-foresight simulation needs a number of periods.", {
    hint: "Give one, as in periods=200.",
  });
}

/** The path that satisfies the model in every period of the scenario, at the parameters in force. STEADY_STATE() reads `steady`. */
export function solveForesight(state: ModelState, scenario: Scenario, steady: Levels): Foresight {
  const { p, progress, warn } = state;
  const model = state.options.isLinearized ? linearizedAt(state.model, { ...scenario.terminal, p }) : state.model;
  const { initial, terminal, periods } = scenario;
  requirePeriods(model, periods);
  if (scenario.shockPaths.length > 0) requireAdditiveShocks(model, "Perfect foresight with shocks");
  state.requireParameters();
  const incidence = incidenceOf(model, p);
  const horizon = new Horizon(model, incidence, periods);
  const span = { first: horizon.firstSolved - 1, last: horizon.lastSolved + 1 };
  const bounds = boundsInForce(state);
  const system = new StackedSystem(model, horizon, p, Float64Array.from([...steady.y, ...steady.x]), bounds);
  const newton = new Newton(system, () => progress?.(`Perfect foresight, iteration ${Math.ceil(newton.iterations)}`));
  warnOfIdleParameters(state, scenario);
  warnOfPeriodZero(state, scenario, horizon);
  const filledIn = {
    y: terminal.y.map((level, i) => level || initial.y[i] || 1),
    x: terminal.x.map((level, j) => level || initial.x[j]),
  };
  const parts = findParts(model.dynamic.sparsity, incidence, bounds);
  searchPath(newton, parts, scenarioData(model, scenario, span, horizon.last), () =>
    [terminal, initial, filledIn].map((levels) => constantData(levels, span)),
  );
  warnOfFreeValues(system, warn);
  warnOfShortHorizon(system, warn);
  return {
    paths: namedPaths(model.variables, system.y, system.n, system),
    shockPaths: namedPaths(model.shocks, system.x, model.shocks.length, system),
    firstPeriod: horizon.first,
    periods,
    terminal: byName(model.variables, (i) => terminal.y[i]),
    iterations: Math.max(1, Math.round(newton.iterations)),
    largestResidual: maxAbs(system.residuals),
  };
}
