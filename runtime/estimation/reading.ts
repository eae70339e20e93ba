// History as a model reads it: the smoother's results by name and in levels, and what follows from them.

import { pickRows, type LinearRule } from "../analysis/linear-rule.js";
import { requireRoom } from "../analysis/series.js";
import { shockFactor } from "../analysis/shock-factor.js";
import type { Model } from "../core/model.js";
import { byName } from "../core/names.js";
import type { Point } from "../core/point.js";
import type { Paths } from "../core/results.js";
import { carriedOn, columnOf, propagate } from "../filter/propagation.js";
import { Smoother, type Smoothing } from "../filter/smoother.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { rowOf } from "../linalg/views.js";
import { expectedPath } from "./announcements.js";
import { filterFailure } from "./findings.js";
import { forecastFrom, type Forecast, type Outlook } from "./forecast.js";
import type { Sample } from "./sample.js";
import type { ObservedModel } from "./state-space.js";

export interface SmoothedSeries<Variable extends string = string, Shock extends string = string> {
  /** Given all the data. Under `loglinear` they are logarithms. */
  readonly variables: Paths<Variable>;
  readonly shocks: Paths<Shock>;
  /** Of the observed series that have one. */
  readonly measurementErrors: Paths;
  /** Given the data up to each period. */
  readonly updated: Paths<Variable>;
}

export interface SmootherResult<Variable extends string = string, Shock extends string = string> extends SmoothedSeries<
  Variable,
  Shock
> {
  readonly standardDeviations: SmoothedSeries<Variable, Shock>;
  /** The sample, and what the model expected of it a period before. */
  readonly data: Paths;
  readonly predicted: Paths;
  readonly dates?: readonly string[];
}

/** The history of each variable, split by the shocks that caused it. */
export interface Decomposition<Variable extends string = string> {
  /** Variable → shock or group → what it added to the deviation from the steady state and the trend. */
  readonly contributions: Readonly<Record<Variable, Paths>>;
  /** The rest, which comes from before the sample. */
  readonly initial: Paths<Variable>;
  readonly dates?: readonly string[];
}

export type ShockGroups = readonly (readonly [name: string, shocks: readonly string[]])[];

/** Without groups, each shock is one. */
function withOthers({ shocks }: Model, groups: ShockGroups | undefined): ShockGroups {
  if (!groups) return shocks.map((name) => [name, [name]]);
  const others = shocks.filter((name) => !groups.some(([, members]) => members.includes(name)));
  const free = (name: string): string => (groups.some(([own]) => own === name) ? free(`${name}_`) : name);
  return others.length > 0 ? [...groups, [free("Others"), others]] : groups;
}

/** It keeps copies, so that the observed model may move on. */
export class Reading {
  readonly model: Model;
  readonly rule: LinearRule;
  readonly point: Point;
  readonly sample: Sample;
  readonly isInLogs: boolean;
  readonly smoothing: Smoothing;
  private readonly inLevels: LinearRule;
  private readonly announced: Dense;
  private readonly observed: readonly number[];
  private readonly impulses: Dense;
  private readonly withErrors: readonly number[];
  /** For each observed series, its offset in the first period and its slope. */
  private readonly lines: readonly (readonly [number, number])[];

  /** The observed model must be solved. */
  constructor(solved: ObservedModel, withVariances = true, smoother = new Smoother(solved.shape)) {
    const { model, input, shape, problem, point } = solved;
    const smoothing = smoother.run(input, withVariances);
    if (!smoothing) throw filterFailure(solved, smoother.filter.failure());
    [this.model, this.rule, this.sample, this.smoothing] = [model, solved.rule, problem.sample, smoothing];
    this.point = { y: point.y.slice(), x: point.x, p: point.p.slice() };
    [this.observed, this.isInLogs] = [shape.observed, problem.options.loglinear];
    [this.inLevels, this.announced] = [solved.inLevels, problem.announced];
    this.impulses = shockFactor(model.shocks, input.sigma, undefined);
    this.withErrors = [...shape.observed.keys()].filter((i) => input.errors[i * (shape.observed.length + 1)] > 0);
    this.lines = shape.observed.map((_, i) => [solved.offset(i, 0), solved.trends[i]]);
  }

  offset(variable: number, t: number): number {
    const [first, slope] = this.lines[this.observed.indexOf(variable)] ?? [this.rule.steadyState[variable], 0];
    return first + slope * t;
  }

  /** The smoothed deviations of all variables in period t, counted from 0. */
  deviationsAt(t: number): Float64Array {
    return rowOf(this.smoothing.smoothed, t).subarray(0, this.rule.g.rows);
  }

  series(): SmoothedSeries {
    return this.#named(this.smoothing, (values, variable) => this.#inLevels(values, variable));
  }

  /** The standard deviations of `series`. */
  deviations(): SmoothedSeries {
    const roots = (variances: Dense): Dense => ({
      ...variances,
      data: variances.data.map((value) => Math.sqrt(Math.max(0, value))),
    });
    const { smoothed, updated } = this.smoothing.variances!;
    return this.#named({ smoothed: roots(smoothed), updated: roots(updated) }, (values) => values);
  }

  result(): SmootherResult {
    const { sample, observed, model } = this;
    const names = observed.map((variable) => model.variables[variable]);
    const ahead = this.ahead([1])[1];
    return {
      ...this.series(),
      standardDeviations: this.deviations(),
      data: byName(names, (i) => columnOf(dense(sample.periods, names.length, sample.values), i)),
      predicted: byName(names, (i) => Float64Array.from([NaN, ...ahead[names[i]].subarray(0, -1)])),
      dates: sample.dates,
    };
  }

  /** For each horizon k, and each period t: what the data up to t say of period t + k. */
  ahead(horizons: readonly number[]): Record<number, Paths> {
    const { variables } = this.model;
    const found: Record<number, Paths> = {};
    for (let k = 1, rows = this.smoothing.updated; k <= Math.max(...horizons); k++) {
      rows = carriedOn(this.rule, rows);
      if (horizons.includes(k)) found[k] = byName(variables, (i) => this.#inLevels(columnOf(rows, i), i, k));
    }
    return found;
  }

  outlook(): Outlook {
    const { model, rule, impulses } = this;
    const { periods, dates } = this.sample;
    return {
      model,
      rule,
      impulses,
      before: this.deviationsAt(periods - 1),
      offset: (variable, t) => this.offset(variable, periods + t),
      dates,
    };
  }

  /** From the end of the sample. */
  forecast(names: readonly string[], periods: number, coverage: number): Forecast {
    const { model, point, isInLogs, announced } = this;
    const outlook = this.outlook();
    const solved = { model, point, isInLogs, inLevels: { linear: this.inLevels } };
    return forecastFrom(
      outlook,
      names,
      periods,
      coverage,
      announced.rows > 0 ? expectedPath(solved, outlook.before, announced, periods) : undefined,
    );
  }

  /** With `fromSecond`, the first period's shocks count as initial conditions. */
  decomposition(chosen?: ShockGroups, fromSecond = false): Decomposition {
    const { model, rule, smoothing } = this;
    const groups = withOthers(model, chosen);
    const { periods, dates } = this.sample;
    const size = rule.g.rows;
    requireRoom(groups.length * size, periods, "periods");
    const parts = groups.map(([, members]) => {
      const shocks = pickRows(smoothing.smoothed, [...Array(periods).keys()], size, size + model.shocks.length);
      shocks.data.forEach((_, k) => {
        if (!members.includes(model.shocks[k % shocks.cols]) || (fromSecond && k < shocks.cols)) shocks.data[k] = 0;
      });
      return propagate(rule, new Float64Array(size), shocks);
    });
    const names = groups.map(([name]) => name);
    return {
      contributions: byName(model.variables, (i) => byName(names, (k) => columnOf(parts[k], i))),
      initial: byName(model.variables, (i) =>
        columnOf(smoothing.smoothed, i).map((value, t) =>
          parts.reduce((rest, { data }) => rest - data[t * size + i], value),
        ),
      ),
      dates,
    };
  }

  /** Variable → variable → what the second one's value in the first period adds to the first. */
  initialConditions(): Record<string, Paths> {
    const { model, rule } = this;
    const size = rule.g.rows;
    const { periods } = this.sample;
    requireRoom(size * (rule.states.length + 1), periods, "periods");
    const inherited = this.deviationsAt(0);
    const pathOf = (source: number): Dense => {
      const first = inherited.map((value, i) => (i === source ? value : 0));
      return dense(
        periods,
        size,
        Float64Array.from([...first, ...propagate(rule, first, dense(periods - 1, model.shocks.length)).data]),
      );
    };
    const paths = new Map(rule.states.map((source) => [source, pathOf(source)]));
    const names = [...model.variables, ...model.auxiliaries.map(({ definition }) => definition)];
    return byName(model.variables, (i) => {
      const sources = [...new Set([...rule.states, i])].sort((a, b) => a - b);
      const own = (): Float64Array => new Float64Array(periods).fill(inherited[i], 0, 1);
      return byName(
        sources.map((source) => names[source]),
        (k) => (paths.has(sources[k]) ? columnOf(paths.get(sources[k])!, i) : own()),
      );
    });
  }

  #inLevels(deviations: Float64Array, variable: number, lead = 0): Float64Array {
    const first = this.offset(variable, lead);
    const slope = this.lines[this.observed.indexOf(variable)]?.[1] ?? 0;
    return deviations.map((value, t) => value + first + slope * t);
  }

  #named(
    { smoothed, updated }: Smoothing,
    level: (values: Float64Array, variable: number) => Float64Array,
  ): SmoothedSeries {
    const { variables, shocks } = this.model;
    const size = this.rule.g.rows;
    return {
      variables: byName(variables, (i) => level(columnOf(smoothed, i), i)),
      shocks: byName(shocks, (j) => columnOf(smoothed, size + j)),
      measurementErrors: byName(
        this.withErrors.map((i) => variables[this.observed[i]]),
        (k) => columnOf(smoothed, size + shocks.length + this.withErrors[k]),
      ),
      updated: byName(variables, (i) => level(columnOf(updated, i), i)),
    };
  }
}
