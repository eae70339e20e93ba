// Simulations with surprises, for programs.

import { readInitial, readSeries } from "../../analysis/requests.js";
import type { InitialLevels } from "../../analysis/solution.js";
import {
  entriesOf,
  invalidArgument,
  optionalBoolean,
  requireInteger,
  requireNumber,
  requireOptions,
} from "../../core/arguments.js";
import { SaddlepathError } from "../../core/errors.js";
import type { Model } from "../../core/model.js";
import { optionsOf } from "../../core/options.js";
import type { Foresight } from "../../core/results.js";
import { readScenario, type ForesightOptions } from "../../foresight/perfect-foresight.js";
import { followExtendedPath, followNews } from "../../foresight/surprises.js";
import { OCCBIN_DEFAULTS } from "../../occbin/options.js";
import { simulatePiecewise, surpriseTable, type Piecewise } from "../../occbin/simulate.js";
import type { News } from "../../state/plans.js";
import type { ModelState } from "../../state/state.js";
import { defaultsFor, type PolicyOptions } from "./defaults.js";
import { SURPRISE_DEFAULTS, drawShocks, scenarioAround } from "./surprises.js";

type Series<Shock extends string> = Readonly<Partial<Record<Shock, ArrayLike<number>>>>;

/** Lists that start in period `first`, and may be no longer than `most`. */
function newsOf({ shocks }: Model, given: Series<string>, first: number, most = Infinity): News[] {
  return entriesOf(given, "shocks", shocks, "shock").map(([j, list]) => {
    const values = [...readSeries(list, shocks[j], most)];
    return { shock: shocks[j], change: "set", periods: [first, first + values.length - 1], values };
  });
}

function chooseBounds(state: ModelState, lmmcp: unknown): void {
  if (optionalBoolean(lmmcp, "lmmcp") !== undefined) state.setOptions({ lmmcp: lmmcp as boolean, stackSolveAlgo: 0 });
}

/** What is not given is the file's. */
export interface OccbinRequest<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends PolicyOptions<Shock, Parameter> {
  readonly periods?: number;
  /** Innovations from period 1 on, each of which comes as a surprise. */
  readonly shocks?: Series<Shock>;
  /** Levels in period 0; the steady state by default. */
  readonly initial?: InitialLevels<Variable>;
  /** The periods after each surprise within which the constraints must have relaxed. */
  readonly checkAhead?: number;
}

/** The piecewise linear path of a model with `occbin_constraints`. */
export function occbin<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: OccbinRequest<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): Piecewise<Variable, Shock> {
  const state = defaultsFor("occbin", model, options, ["periods", "shocks", "initial", "checkAhead"]);
  if (!model.regimes) throw new SaddlepathError("invalid-argument", `${model.file} has no occbin_constraints.`);
  const file = optionsOf(OCCBIN_DEFAULTS, state.options);
  const { periods = file.occbinPeriods, checkAhead = file.checkAhead, shocks, initial } = options;
  const { occbin: setUp, news } = state.plans ?? {};
  const surprises = shocks ? newsOf(model, shocks, 1) : (setUp ?? news?.filter(({ learntIn }) => !learntIn) ?? []);
  return simulatePiecewise(
    state,
    surpriseTable(model.shocks, surprises, requireInteger(periods, "periods", 1)),
    { ...file, checkAhead: requireInteger(checkAhead, "checkAhead", 1) },
    initial &&
      ((steadyState) => readInitial(initial as InitialLevels<string>, { model, steadyState, warn: state.warn })),
  ) as Piecewise<Variable, Shock>;
}

/** The options of `extendedPath`. */
export interface ExtendedPathOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
>
  extends PolicyOptions<Shock, Parameter>, Pick<ForesightOptions<Variable, Shock>, "initial" | "lmmcp"> {
  readonly periods: number;
  /** Innovations from period 1 on, in place of random ones. */
  readonly shocks?: Series<Shock>;
  readonly seed?: number;
  /** How far people look ahead; the file's `solver_periods`, or 200. */
  readonly horizon?: number;
}

/** Each period brings new shocks, and people expect no more. */
export function extendedPath<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: ExtendedPathOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>>,
): Foresight<Variable, Shock> {
  const state = defaultsFor("extendedPath", model, options, [
    "periods",
    "shocks",
    "seed",
    "horizon",
    "initial",
    "lmmcp",
  ]);
  const { shocks, seed = 0, horizon = optionsOf(SURPRISE_DEFAULTS, state.options).solverPeriods, initial } = options;
  const periods = requireInteger(options.periods, "periods", 1);
  chooseBounds(state, options.lmmcp);
  state.scenario = scenarioAround(state, requireInteger(horizon, "horizon", 1));
  const innovations = shocks
    ? surpriseTable(model.shocks, newsOf(model, shocks, 1, periods), periods)
    : drawShocks(state, periods, requireInteger(seed, "seed"));
  return followExtendedPath(state, readScenario(state, { initial } as ForesightOptions), innovations) as Foresight<
    Variable,
    Shock
  >;
}

/** News about the shocks, which people learn in one period. */
export interface Surprise<Shock extends string = string> {
  /** In which it is learnt. */
  readonly period: number;
  /** Values from that period on, in place of those expected. */
  readonly shocks?: Series<Shock>;
  /** New values for all other periods to come. The economy then heads for their steady state. */
  readonly terminal?: Readonly<Partial<Record<Shock, number>>>;
}

/** The options of `surprises`. */
export interface SurprisesOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
>
  extends
    PolicyOptions<Shock, Parameter>,
    Pick<ForesightOptions<Variable, Shock>, "periods" | "initial" | "shocks" | "lmmcp"> {
  /** In place of the file's blocks with `learnt_in`. */
  readonly news?: readonly Surprise<Shock>[];
}

function readNews(model: Model, surprise: Surprise): News[] {
  requireOptions(surprise, ["period", "shocks", "terminal"], "A piece of news");
  const learntIn = requireInteger(surprise.period, "period", 1);
  const lasting = entriesOf(surprise.terminal ?? {}, "terminal", model.shocks, "shock").map(([j, value]): News => ({
    shock: model.shocks[j],
    change: "set",
    values: [requireNumber(value, `terminal.${model.shocks[j]}`)],
  }));
  return [...lasting, ...newsOf(model, surprise.shocks ?? {}, learntIn)].map((own) => ({ ...own, learntIn }));
}

/** Perfect foresight with expectation errors. `shocks` are those known in period 1. */
export function surprises<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SurprisesOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> = {},
): Foresight<Variable, Shock> {
  const state = defaultsFor("surprises", model, options, ["periods", "initial", "shocks", "lmmcp", "news"]);
  if (!Array.isArray(options.news ?? [])) throw invalidArgument("news", "a list", options.news);
  chooseBounds(state, options.lmmcp);
  const { expectationErrors, news: declared } = state.plans ?? {};
  const news =
    options.news?.flatMap((own) => readNews(model, own)) ??
    expectationErrors ??
    declared?.filter(({ learntIn }) => learntIn) ??
    [];
  const scenario = readScenario(state, options as ForesightOptions);
  return followNews(state, scenario, news, optionsOf(SURPRISE_DEFAULTS, state.options).keepsLength) as Foresight<
    Variable,
    Shock
  >;
}
