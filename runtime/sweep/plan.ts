// From a caller's options to a plan, checked before any point is solved.

import { withoutErrors } from "../commands/session.js";
import { stochSimulOptions, type StochSimulOptions } from "../commands/stoch-simul-options.js";
import { invalidArgument, requireInteger, requireModel, requireNumber, requireObject } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import type { Data, StoredMode } from "../core/observation.js";
import { optionsOf, type GivenOptions } from "../core/options.js";
import type { Values } from "../core/results.js";
import { withoutFixed } from "../estimation/file-setup.js";
import { FILTER_DEFAULTS } from "../estimation/options.js";
import { readData } from "../estimation/problem.js";
import { isSameTarget, targetOf } from "../estimation/quantities.js";
import { givenData } from "../estimation/sample.js";
import { Perturber } from "../perturbation/perturb.js";
import { ModelState, type FixedSettings, type ParameterValues } from "../state/state.js";
import { readSteadyOptions, type SteadyStateOptions } from "../state/steady-options.js";
import { AtEstimation } from "./at-estimation.js";
import { readMeasures, type Measure } from "./measures.js";
import { countOf, type Axis, type Range } from "./points.js";

type BySettable<Parameter extends string, Shock extends string, Value> = Readonly<
  Partial<Record<keyof ParameterValues<Parameter, Shock>, Value>>
>;

/** What to solve, and what to report. Each of `over`, `points` and `draws` multiplies the number of points. */
export interface SweepRequest<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends SteadyStateOptions<Variable> {
  /** A grid: every combination of these values. */
  readonly over?: BySettable<Parameter, Shock, Range | ArrayLike<number>>;
  /** A table: lists of one length, whose first entries make one point, and so on. */
  readonly points?: BySettable<Parameter, Shock, ArrayLike<number>>;
  /** So many draws from the priors of all that is estimated and not given here. */
  readonly draws?: number;
  /** Such as `"std:y"`, `"irf:y:e:4"`, `"loss"` or `"likelihood"`. */
  readonly measures?: readonly string[];
  /** The same at every point. */
  readonly parameters?: ParameterValues<Parameter, Shock>;
  /** In place of the file's. */
  readonly order?: number;
  readonly seed?: number;
  readonly data?: Data["series"];
}

/** Plain data that, with the model, decides every row. */
export interface SweepPlan {
  readonly axes: readonly Axis[];
  readonly measures: readonly Measure[];
  readonly fixed: Values;
  readonly settings: FixedSettings;
  /** Values at which the file can be read up to its priors. */
  readonly base: Values;
  readonly data?: Data;
  readonly mode?: StoredMode;
}

/** As in Dynare, where the file asks for no responses. */
const PERIODS = 40;

const refusal = (message: string, hint?: string): SaddlepathError =>
  new SaddlepathError("invalid-argument", message, { hint });

const given = <Value>(record: Readonly<Partial<Record<string, Value>>>, what: string): [string, Value][] => (
  requireObject(record, what),
  Object.entries(record).filter((entry): entry is [string, Value] => entry[1] !== undefined)
);

function numbersOf(list: unknown, what: string): Float64Array {
  const isList = Array.isArray(list) || list instanceof Float64Array;
  if (!isList || list.length === 0) throw invalidArgument(what, "a list of numbers", list);
  return Float64Array.from(list, (value) => requireNumber(value, `Each of ${what}`));
}

function gridAxis([name, values]: [string, Range | ArrayLike<number>]): Axis {
  if (typeof values !== "object" || values === null || "length" in values) {
    const list = numbersOf(values, `over.${name}`);
    return { isGrid: true, names: [name], count: list.length, values: list };
  }
  const [from, to] = (["from", "to"] as const).map((end) => requireNumber(values[end], `over.${name}.${end}`));
  const count = requireInteger(values.count, `The count of ${name}`, from === to ? 1 : 2);
  return { isGrid: true, names: [name], count, range: { from, to, count } };
}

function tableAxis(points: NonNullable<SweepRequest["points"]>): Axis {
  const entries = given(points, "points");
  const [names, columns] = [
    entries.map(([name]) => name),
    entries.map(([name, list]) => numbersOf(list, `points.${name}`)),
  ];
  const count = columns[0]?.length;
  if (!count || columns.some(({ length }) => length !== count)) throw refusal("points needs lists of one length.");
  const width = names.length;
  return {
    names,
    count,
    values: new Float64Array(count * width).map((_, k) => columns[k % width][Math.floor(k / width)]),
  };
}

function requireSettable(state: ModelState, names: readonly string[]): void {
  const { model } = state;
  state.reset(withoutErrors(model, Object.fromEntries(names.map((name) => [name, 0]))));
  const targets = names.map((name) => targetOf(model, model.estimation ? model.variables : [], name));
  const twice = targets.find((target, k) => targets.slice(0, k).some((other) => isSameTarget(target, other)));
  if (twice) throw refusal(`${twice.name} is given twice.`, "Sweep it once, or fix it.");
}

function drawnAxis(estimation: AtEstimation | undefined, count: number, taken: readonly string[]): Axis {
  const free = estimation
    ? withoutFixed(estimation.state.model, estimation.observation, Object.fromEntries(taken.map((name) => [name, 0])))
    : [];
  if (free.length === 0 || !free.every(({ prior }) => prior))
    throw refusal("There are no priors to draw from.", "Give them in estimated_params, in a file that has varobs.");
  return { names: free.map(({ name }) => name), count: requireInteger(count, "draws", 1) };
}

function requireLags(measures: readonly Measure[], { periods, ar }: StochSimulOptions): void {
  const beyond = periods > 0 && measures.find(([kind, , lag]) => kind === "autocorr" && Number(lag) > ar);
  if (beyond)
    throw refusal(
      `The file's simulation has autocorrelations up to lag ${ar} only.`,
      `Give stoch_simul ar=${beyond[2]}.`,
    );
}

/** The first of these values at which `load` works: the first point may have no steady state, and a swept parameter no value. */
function loadAny(candidates: readonly Values[], load: (values: Values) => void): Values {
  try {
    load(candidates[0]);
    return candidates[0];
  } catch (error) {
    if (!(error instanceof SaddlepathError) || candidates.length === 1) throw error;
    return loadAny(candidates.slice(1), load);
  }
}

/** `options` take the place of the file's. */
export function planSweep(model: Model, request: SweepRequest, options: GivenOptions = {}): SweepPlan {
  requireModel(model);
  const { over = {}, points, draws, measures: texts = [], parameters = {}, order, seed } = request;
  if (!Array.isArray(texts)) throw invalidArgument("measures", "a list of strings", texts);
  const axes = [...given(over, "over").map(gridAxis), ...(points === undefined ? [] : [tableAxis(points)])];
  if (axes.length === 0 && draws === undefined) throw refusal("A sweep needs over, points or draws.");
  const fixed = Object.fromEntries(
    given(parameters, "parameters").map(([name, value]) => [name, requireNumber(value, name)]),
  );
  const settings = {
    ...readSteadyOptions(request, model),
    options: {
      ...options,
      ...(order !== undefined && { order: requireInteger(order, "order", 1) }),
      ...(seed !== undefined && { seed: requireInteger(seed, "seed") }),
    },
  };
  const state = new ModelState(model, undefined, settings);
  const taken = [...axes.flatMap(({ names }) => names), ...Object.keys(fixed)];
  requireSettable(state, taken);
  const first = axes.flatMap(({ names, range, values }) => names.map((name, k) => [name, range?.from ?? values![k]]));
  const candidates = [fixed, { ...fixed, ...Object.fromEntries(first) }];
  const defaults = (): ModelState => (
    loadAny(candidates, (values) => state.loadDefaults(withoutErrors(model, values))),
    state
  );

  const measures = readMeasures(model, texts, (part) =>
    part === "lag" ? stochSimulOptions(defaults()).ar || 1 : stochSimulOptions(defaults()).irf || PERIODS,
  );
  const has = (kind: string): boolean => measures.some(([own]) => own.endsWith(kind));
  if (has("autocorr")) requireLags(measures, stochSimulOptions(defaults()));
  // An order that the model was not compiled to is a wrong call, and no point's verdict.
  if (order !== undefined) new Perturber(model, order);
  if ((has("loss") || has("welfare")) && model.objective?.isOutOfReach)
    throw new SaddlepathError("unsupported", `A sweep cannot follow ${model.file} to its welfare or its loss.`, {
      hint: "Let only stoch_simul solve the model before evaluate_planner_objective or osr, outside any loop, and with no code that reads results.",
    });
  if (has("loss")) {
    defaults();
    model.objective?.beforeSolution(state);
    if (!state.plans?.weights?.length)
      throw refusal(
        `${model.file} has no optim_weights, so it has no loss.`,
        model.planner && "For a planner's objective, measure welfare.",
      );
  }
  if (has("welfare") && !model.planner)
    throw refusal(
      `${model.file} has no planner, so it has no welfare.`,
      "If a variable holds welfare, measure its mean at order 2.",
    );
  if (has("likelihood") && !model.estimation) throw refusal(`${model.file} has no varobs, so it has no likelihood.`);
  if (!has("likelihood") && (request.data ?? options.datafile) !== undefined)
    throw refusal("Data serve the likelihood, which is not among the measures.");

  const isRead = model.estimation && (has("likelihood") || draws !== undefined || !model.estimation.followsSolution);
  const estimation = isRead ? new AtEstimation(state) : undefined;
  const base = estimation ? loadAny(candidates, (values) => estimation.load(values)) : fixed;
  const { observed = [], isEstimation } = estimation?.observation ?? {};
  if (draws !== undefined) axes.push(drawnAxis(estimation, draws, taken));
  if (!Number.isSafeInteger(countOf(axes))) throw refusal("This grid has too many points to count.");
  const { modeFile } = optionsOf(FILTER_DEFAULTS, state.options);
  const data = !has("likelihood")
    ? undefined
    : request.data
      ? givenData(request.data, undefined, observed)
      : readData(state, observed);
  const mode = isEstimation && modeFile && draws === undefined ? model.inputs?.mode(modeFile) : undefined;
  if (draws !== undefined) requireSettable(state, axes.at(-1)!.names);
  return { axes, measures, fixed, settings, base, data, mode };
}
