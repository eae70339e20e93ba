import { readSeries } from "../analysis/requests.js";
import {
  entriesOf,
  optionalBoolean,
  optionalFunction,
  requireInteger,
  requireNumber,
  requireObject,
  requireOptions,
} from "../core/arguments.js";
import { warning, type Diagnostic } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { indexOfName } from "../core/names.js";
import type { Levels } from "../core/point.js";
import type { Foresight } from "../core/results.js";
import type { WarningOption } from "../core/warnings.js";
import type { History, Scenario } from "../state/scenario.js";
import { ModelState, type Overrides, type ParameterValues } from "../state/state.js";
import { solveForesight } from "./solve.js";

/** What is not given is the file's. A file with no such simulation starts and ends in its steady state. */
export interface ForesightOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends WarningOption {
  readonly periods?: number;
  readonly parameters?: ParameterValues<Parameter, Shock>;
  /** Values from period 1 on, in place of all the file's. After the end of its list, a shock has its terminal value. */
  readonly shocks?: Readonly<Partial<Record<Shock, ArrayLike<number>>>>;
  /** Values in period 0 and before. `"k(-1)"` gives another value to the period before 0. */
  readonly initial?: Readonly<Partial<Record<Variable | Shock | `${Variable | Shock}(-${number})`, number>>>;
  /** Values after the last period. If a shock is among them, the variables that are not go to its steady state. */
  readonly terminal?: Readonly<Partial<Record<Variable | Shock, number>>>;
  /** Whether `mcp` tags apply, as under the file's option `lmmcp`. */
  readonly lmmcp?: boolean;
}

/** What `perfectForesight` gives: the paths in levels, and any warnings. */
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

/** The values given by a bare name, and those given as `k(-1)`. */
export function splitByDate({ variables, shocks }: Model, given: Overrides): [Overrides, History] {
  requireObject(given, "initial");
  const earlier: History[number][] = [];
  const bare = Object.entries(given).filter(([written, value]) => {
    const [, name, period] = /^(.+)\((-\d+)\)$/.exec(written) ?? [];
    if (!name || value === undefined) return !name;
    indexOfName([...variables, ...shocks], name, "variable or shock");
    earlier.push([name, Number(period), requireNumber(value, `initial.${written}`)]);
    return false;
  });
  return [Object.fromEntries(bare), earlier];
}

export function readScenario(state: ModelState, options: ForesightOptions): Scenario {
  const { model } = state;
  if (!state.scenario) {
    state.y.set(state.findSteadyState().y);
    state.setUpForesight();
  }
  const file = state.scenario!;
  const periods = options.periods === undefined ? file.periods : requireInteger(options.periods, "periods", 1);
  const shockPaths =
    options.shocks !== undefined &&
    options.shocks !== null &&
    entriesOf(options.shocks, "shocks", model.shocks, "shock").map(([shock, list]) => {
      const values = readSeries(list, model.shocks[shock], periods);
      return { shock, from: 1, to: values.length, values, multiplies: false };
    });
  const [initial, earlier] = splitByDate(model, options.initial ?? {});
  return {
    ...file,
    periods,
    initial: withValues(state, file.initial, initial, "initial"),
    history: [...file.history.filter(([name]) => !Object.hasOwn(initial, name)), ...earlier],
    terminal: readTerminal(state, file.terminal, options.terminal),
    shockPaths: shockPaths || file.shockPaths,
  };
}

/** Simulates the model with all future shocks known in period 1. It returns a converged path, or throws. */
export function perfectForesight<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: ForesightOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): ForesightResult<Variable, Shock> {
  requireOptions(
    options,
    ["periods", "parameters", "shocks", "initial", "terminal", "lmmcp", "onWarning"],
    "perfectForesight",
  );
  const { parameters = {} } = options;
  requireObject(parameters, "parameters");
  const lmmcp = optionalBoolean(options.lmmcp, "lmmcp");
  const warnings: Diagnostic[] = [];
  optionalFunction(options.onWarning, "onWarning");
  const state = new ModelState(model, (...found) => {
    warnings.push(warning(...found));
    options.onWarning?.(warnings.at(-1)!);
  });
  state.loadDefaults(parameters);
  if (state.plans?.news?.some(({ learntIn }) => learntIn) && !options.shocks)
    state.warn("news-ignored", "This path leaves out what the file's blocks with learnt_in say.", {
      hint: "surprises, in saddlepath/policy, follows them.",
    });
  if (lmmcp !== undefined) state.setOptions({ lmmcp, stackSolveAlgo: 0 });
  const scenario = readScenario(state, options as ForesightOptions);
  const steady = options.terminal ? scenario.terminal : state;
  return { ...(solveForesight(state, scenario, steady) as Foresight<Variable, Shock>), warnings };
}
