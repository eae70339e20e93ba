import { readSeries } from "../analysis/requests.js";
import {
  entriesOf,
  optionalBoolean,
  requireInteger,
  requireNumber,
  requireObject,
  requireOptions,
} from "../core/arguments.js";
import { warning, type Diagnostic } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Levels } from "../core/point.js";
import type { Foresight } from "../core/results.js";
import type { Scenario } from "../state/scenario.js";
import { ModelState, type ParameterValues } from "../state/state.js";
import { solveForesight } from "./solve.js";

/** What is not given is the file's. A file with no such simulation starts and ends in its steady state. */
export interface ForesightOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> {
  readonly periods?: number;
  readonly parameters?: ParameterValues<Parameter, Shock>;
  /** Values from period 1 on, in place of all the file's. After the end of its list, a shock has its terminal value. */
  readonly shocks?: Readonly<Partial<Record<Shock, ArrayLike<number>>>>;
  /** Values in period 0 and before. */
  readonly initial?: Readonly<Partial<Record<Variable | Shock, number>>>;
  /** Values after the last period. If a shock is among them, the variables that are not go to its steady state. */
  readonly terminal?: Readonly<Partial<Record<Variable | Shock, number>>>;
  /** Whether `mcp` tags apply, as under the file's option `lmmcp`. */
  readonly lmmcp?: boolean;
}

export interface ForesightResult<Variable extends string = string, Shock extends string = string> extends Foresight<
  Variable,
  Shock
> {
  /** Such as that the horizon is too short. */
  readonly warnings: readonly Diagnostic[];
}

/** A copy with the given values, and whether a shock is among them. */
function withValues(
  { model, p }: ModelState,
  { y, x }: Levels,
  given: ForesightOptions["initial"] = {},
  option: string,
): Levels & { movesShock: boolean } {
  const { variables, shocks } = model;
  const levels = { y: y.slice(), x: x.slice(), movesShock: false };
  const names = [...variables, ...shocks];
  for (const [place, value] of entriesOf(given, option, names, "variable or shock")) {
    const level = requireNumber(value, `${option}.${names[place]}`);
    if (place < variables.length) levels.y[place] = level;
    else [levels.x[place - variables.length], levels.movesShock] = [level, true];
  }
  model.static.fillAuxiliaries?.(levels.y, levels.x, p);
  return levels;
}

function readTerminal(state: ModelState, fromFile: Levels, given: ForesightOptions["terminal"]): Levels {
  const { model } = state;
  const levels = withValues(state, fromFile, given, "terminal");
  if (!levels.movesShock) return levels;
  model.variables.forEach((name, i) => (state.values[name] = levels.y[i]));
  model.shocks.forEach((name, j) => (state.values[name] = levels.x[j]));
  return withValues(state, state.findSteadyState(), given, "terminal");
}

function readScenario(state: ModelState, options: ForesightOptions): Scenario {
  const { model } = state;
  if (!state.scenario) {
    state.y.set(state.findSteadyState().y);
    state.setUpForesight();
  }
  const file = state.scenario!;
  const periods = options.periods === undefined ? file.periods : requireInteger(options.periods, "periods", 1);
  const shockPaths =
    options.shocks &&
    entriesOf(options.shocks, "shocks", model.shocks, "shock").map(([shock, list]) => {
      const values = readSeries(list, model.shocks[shock], periods);
      return { shock, from: 1, to: values.length, values, multiplies: false };
    });
  return {
    periods,
    initial: withValues(state, file.initial, options.initial, "initial"),
    history: file.history.filter(([name]) => !Object.hasOwn(options.initial ?? {}, name)),
    terminal: readTerminal(state, file.terminal, options.terminal),
    shockPaths: shockPaths || file.shockPaths,
  };
}

/** Simulates the model with all future shocks known in period 1. It returns a converged path, or throws. */
export function perfectForesight<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: ForesightOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): ForesightResult<Variable, Shock> {
  requireOptions(options, ["periods", "parameters", "shocks", "initial", "terminal", "lmmcp"], "perfectForesight");
  const { parameters = {} } = options;
  requireObject(parameters, "parameters");
  const lmmcp = optionalBoolean(options.lmmcp, "lmmcp");
  const warnings: Diagnostic[] = [];
  const state = new ModelState(model, (...found) => warnings.push(warning(...found)));
  state.loadDefaults(parameters);
  if (lmmcp !== undefined) state.setOptions({ lmmcp, stackSolveAlgo: 0 });
  const scenario = readScenario(state, options as ForesightOptions);
  const steady = options.terminal ? scenario.terminal : state;
  return { ...(solveForesight(state, scenario, steady) as Foresight<Variable, Shock>), warnings };
}
