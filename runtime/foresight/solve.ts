import { requireRoom } from "../analysis/series.js";
import { SaddlepathError } from "../errors.js";
import { maxAbs } from "../linalg/matrix.js";
import type { Model } from "../model.js";
import { byName } from "../names.js";
import { requireAdditiveShocks } from "../perturbation/failures.js";
import type { ModelState } from "../program/state.js";
import type { Foresight, Paths } from "../results.js";
import { noConvergence, warnOfFreeValues, warnOfShortHorizon } from "./findings.js";
import { constantData, scenarioData } from "./given.js";
import { followHomotopy, type Data } from "./homotopy.js";
import { Horizon } from "./horizon.js";
import { Newton } from "./newton.js";
import type { Scenario } from "./scenario.js";
import { StackedSystem, type Bound } from "./stacked.js";

const MOST_ITERATIONS = 50;
/** The path, its copies and the factor of the Jacobian take about this many numbers for each unknown. */
const NUMBERS_PER_UNKNOWN = 25;

function boundsInForce({ model, p, options, warn }: ModelState): Bound[] {
  const { conditions = [], bounds } = model.dynamic.complementarity ?? {};
  const values = new Float64Array(2 * conditions.length);
  bounds?.(p, values);
  const ignored = conditions.find(({ needsOption }) => needsOption && !options.lmmcp);
  if (ignored) {
    warn("mcp-ignored", "As in Dynare, mcp tags have no effect without the option lmmcp.", {
      at: model.equations[ignored.equation],
    });
  }
  return conditions.flatMap(({ equation, variable, needsOption }, i) => {
    const [lower, upper] = [values[2 * i], values[2 * i + 1]];
    if (needsOption && !options.lmmcp) return [];
    if (lower <= upper) return [{ equation, variable, lower, upper }];
    throw new SaddlepathError(
      "invalid-value",
      `The bounds on ${model.variables[variable]} are ${lower} and ${upper}.`,
      { at: model.equations[equation] },
    );
  });
}

/** Tries ever more careful means, those that stay nearest to Dynare's plain Newton first. Throws if all fail. */
function search(newton: Newton, target: Data, easy: () => Data[]): void {
  const { system } = newton;
  const kinds = system.bounds.length > 0 ? (["min", "fischer-burmeister"] as const) : (["min"] as const);
  const restart = (): void => {
    system.y.set(target.y);
    system.x.set(target.x);
  };
  for (const kind of kinds) {
    system.reformulation = kind;
    for (const lineSearch of [false, true]) {
      restart();
      if (newton.run({ iterations: MOST_ITERATIONS, lineSearch })) return;
    }
  }
  let reached = 0;
  for (const start of easy()) {
    for (const kind of kinds) {
      system.reformulation = kind;
      if ((reached = Math.max(reached, followHomotopy(newton, start, target))) === 1) return;
    }
    if (reached > 0) break;
  }
  // The attempt with a line search ends nearest to a solution, so its residuals tell most.
  restart();
  system.notDifferentiable = -1;
  newton.run({ iterations: MOST_ITERATIONS, lineSearch: true });
  throw noConvergence(system, reached);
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

/** The path that satisfies the model in every period of the scenario, at the parameters in force. */
export function solveForesight(state: ModelState, scenario: Scenario): Foresight {
  const { model, p, progress, warn } = state;
  const { initial, terminal, periods } = scenario;
  requirePeriods(model, periods);
  if (scenario.shockPaths.length > 0) requireAdditiveShocks(model, "Perfect foresight with shocks");
  state.requireParameters();
  const horizon = new Horizon(model, periods);
  const span = { first: horizon.firstSolved - 1, last: horizon.lastSolved + 1 };
  // As in Dynare, STEADY_STATE() is the terminal value.
  const system = new StackedSystem(
    model,
    horizon,
    p,
    Float64Array.from([...terminal.y, ...terminal.x]),
    boundsInForce(state),
  );
  const newton = new Newton(system, () => progress?.(`Perfect foresight, iteration ${newton.iterations}`));
  const filledIn = {
    y: terminal.y.map((level, i) => level || initial.y[i] || 1),
    x: terminal.x.map((level, j) => level || initial.x[j]),
  };
  search(newton, scenarioData(model, scenario, span, horizon.last), () =>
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
    iterations: newton.iterations,
    largestResidual: maxAbs(system.residuals),
  };
}
