// Smoothed series, decompositions and forecasts.

import type { DecompositionPlot, DecompositionStep, InitialConditionsStep } from "../../commands/data/decomposition.js";
import type { ConditionalForecastStep, ConditionalPlot, ForecastStep } from "../../commands/data/forecast.js";
import type { CalibSmootherStep, SmootherPart } from "../../commands/data/smoother.js";
import type { Circumstances } from "../../commands/session.js";
import type { Model } from "../../core/model.js";
import { counted, short } from "../../core/names.js";
import type { Paths } from "../../core/results.js";
import type { ConditionalForecast } from "../../estimation/conditional-forecast.js";
import type { Forecast } from "../../estimation/forecast.js";
import type { Decomposition, SmoothedSeries } from "../../estimation/reading.js";
import {
  firstPeriodsOf,
  fullTitle,
  inTextIf,
  type Block,
  type Curve,
  type Curves,
  type Presentation,
  type Table,
} from "../presentation.js";
import { namedList } from "./lists.js";
import { SMALLEST_MOVE } from "./series.js";

/** Smoothed series get bands of 90%. */
const BAND_WIDTH = 1.645;
/** A fan chart shows so many forecast horizons of history before it. */
const HORIZONS_OF_PAST = 3;
const FORECAST_PERIODS = [1, 2, 4, 8, 12, 20];

const chosenOf = (all: Readonly<Record<string, unknown>>, listed: readonly string[]): readonly string[] =>
  listed.length > 0 ? listed.filter((name) => Object.hasOwn(all, name)) : Object.keys(all);

export const spanOf = (length: number, dates: readonly string[] | undefined): string =>
  `${counted(length, "period")}${dates ? `, ${dates[0]} to ${dates.at(-1)}` : ""}`;

export const percent = (share: number): string => `${short(100 * share)}%`;

function banded(name: string, values: Float64Array, deviations: Float64Array): Curve {
  const side = (sign: number): Float64Array => values.map((value, t) => value + sign * BAND_WIDTH * deviations[t]);
  return { name, values, band: { lower: side(-1), upper: side(1) } };
}

export function presentSmoother(smoother: SmootherPart, listed: readonly string[]): Block[] {
  const { variables, data, predicted, dates, standardDeviations, filtered = {} } = smoother;
  const { length } = Object.values(data)[0];
  const common = { kind: "curves", section: "History", axis: "period", x: 1, dates } as const;
  const names = chosenOf(variables, listed);
  const of = (
    kind: keyof SmoothedSeries,
    title: string,
    file: string,
    own: readonly string[] = Object.keys(smoother[kind]),
  ): Curves => ({
    ...common,
    title,
    group: title,
    subject: title.toLowerCase(),
    details: ["with 90% bands"],
    curves: own.map((name) => ({
      ...banded(name, smoother[kind][name], standardDeviations[kind][name]),
      ...(kind === "variables"
        ? { beside: data[name] && [["data", data[name]]] }
        : kind !== "updated" && { reference: 0 }),
    })),
    csv: { file },
  });
  const periods = [1, ...[1, 2, 3].map((quarter) => Math.round((quarter * length) / 4))].filter(
    (t, k, all) => t > 0 && all.indexOf(t) === k,
  );
  const blocks: Curves[] = [
    {
      ...common,
      section: "Fit",
      title: "Data",
      subject: "data, and what the model expected a period before",
      curves: Object.keys(data).map((name) => ({ name, values: data[name], beside: [["expected", predicted[name]]] })),
      csv: { file: "fit" },
    },
    {
      ...of("variables", "Smoothed variables", "smoothed", names),
      details: [spanOf(length, dates)],
      inText: { periods, last: length, centre: "last" },
    },
    of("shocks", "Smoothed shocks", "smoothed-shocks"),
    of("measurementErrors", "Measurement errors", "measurement-errors"),
    of("updated", "Updated variables", "updated", names),
    ...Object.entries(filtered).map(([steps, paths]): Curves => {
      const title = `Expected ${counted(Number(steps), "period")} ahead`;
      const curves = names.map((name) => ({ name, values: paths[name] }));
      return {
        ...common,
        title,
        group: title,
        subject: title.toLowerCase(),
        curves,
        csv: { file: "filtered", group: ["ahead", steps] },
      };
    }),
  ];
  return blocks.filter(({ curves }) => curves.length > 0);
}

export function presentCalibSmoother(
  { smoother }: CalibSmootherStep,
  model: Model,
  { variables, parameters }: Circumstances,
): Presentation {
  return {
    label: "smoother",
    summary: `The smoother over ${spanOf(Object.values(smoother.data)[0].length, smoother.dates)}.`,
    role: "solve",
    blocks: [...presentSmoother(smoother, variables), ...inTextIf(false, [namedList(model, "Parameters", parameters)])],
  };
}

const rootMeanSquare = (values: Float64Array): number => {
  const known = values.filter(Number.isFinite);
  return Math.sqrt(known.reduce((sum, value) => sum + value ** 2, 0) / known.length);
};

type Parts = (name: string) => (readonly [string, Float64Array])[];

function stackedParts(
  title: string,
  file: string,
  names: readonly string[],
  partsOf: Parts,
  place: Pick<Curves, "x" | "dates" | "details">,
): Block[] {
  const curves = names.map((name): Curve => {
    const parts = partsOf(name);
    return { name, parts, values: parts[0][1].map((_, t) => parts.reduce((sum, [, own]) => sum + own[t], 0)) };
  });
  const columns = [...new Set(curves.flatMap(({ parts }) => parts!.map(([label]) => label)))];
  const table: Table = {
    kind: "table",
    title,
    details: ["the root mean square of each part", ...(place.details ?? [])],
    rows: names,
    columns,
    valueAt: (i, j) =>
      rootMeanSquare(curves[i].parts!.find(([label]) => label === columns[j])?.[1] ?? new Float64Array(1)),
    format: { decimals: 4, negligible: SMALLEST_MOVE },
    offPage: true,
  };
  const group = fullTitle({ title, details: place.details });
  return [
    table,
    {
      kind: "curves",
      section: "Decomposition",
      title,
      group,
      subject: title.toLowerCase(),
      axis: "period",
      ...place,
      curves,
      csv: { file },
    },
  ];
}

function withInitial({ contributions, initial }: Pick<Decomposition, "contributions" | "initial">): Parts {
  return (name) => [...Object.entries(contributions[name]), ["initial values", initial[name]]];
}

export function presentDecomposition(step: DecompositionStep, _: Model, { variables }: Circumstances): Presentation {
  const { groups, contributions, initial, dates } = step;
  const parts = withInitial({ contributions: groups ?? contributions, initial });
  return {
    label: "decomposition",
    role: "aside",
    blocks: stackedParts("Shock decomposition", "decomposition", chosenOf(initial, variables), parts, { x: 1, dates }),
  };
}

export function presentDecompositionPlot(
  plot: DecompositionPlot,
  _: Model,
  { variables }: Circumstances,
): Presentation {
  const place = { x: plot.firstPeriod, dates: plot.dates, details: plot.view };
  const blocks = stackedParts(
    "Shock decomposition",
    "decomposition",
    chosenOf(plot.initial, variables),
    withInitial(plot),
    place,
  );
  return { label: "decomposition", role: "aside", blocks };
}

export function presentInitialConditions(
  { contributions, dates, firstPeriod, view }: InitialConditionsStep,
  _: Model,
  { variables }: Circumstances,
): Presentation {
  const parts: Parts = (name) => Object.entries(contributions[name]);
  const blocks = stackedParts(
    "Effects of the initial values",
    "initial-conditions",
    chosenOf(contributions, variables),
    parts,
    { x: firstPeriod, dates, details: view },
  );
  return { label: "initial conditions", role: "aside", blocks };
}

/** `history` are the smoothed values that lead up to it. */
export function forecastCurves(
  title: string,
  { mean, lower, upper, coverage, dates }: Forecast,
  listed: readonly string[],
  history?: Paths,
): Curves {
  const { length } = Object.values(mean)[0];
  return {
    kind: "curves",
    section: "Forecasts",
    title,
    group: title,
    subject: title.toLowerCase(),
    details: [`with ${percent(coverage)} bands`],
    axis: "period",
    x: 1,
    dates,
    curves: chosenOf(mean, listed).map((name) => ({
      name,
      values: mean[name],
      band: { lower: lower[name], upper: upper[name] },
      past: history?.[name].slice(-HORIZONS_OF_PAST * length),
    })),
    csv: { file: title.toLowerCase().replaceAll(" ", "-") },
  };
}

/** The mean, and below it the band. */
export function forecastTable({ title, curves, dates, details }: Curves): Table {
  const { length } = curves[0].values;
  const periods = [...FORECAST_PERIODS.filter((period) => period < length), length];
  const series = curves.flatMap(({ values, band }) => [values, band!.lower, band!.upper]);
  return {
    kind: "table",
    title,
    details,
    corner: "period",
    rows: curves.flatMap(({ name }) => [name, "  lower", "  upper"]),
    columns: periods.map((period) => dates?.[period - 1] ?? String(period)),
    valueAt: (i, j) => series[i][periods[j] - 1],
    format: { decimals: 4, negligible: SMALLEST_MOVE },
    offPage: true,
  };
}

export function presentForecast({ forecast }: ForecastStep, _: Model, { options }: Circumstances): Presentation {
  const curves = forecastCurves("Forecast", forecast, []);
  return {
    label: "forecast",
    role: "aside",
    blocks: [...inTextIf(options.print !== false, [forecastTable(curves)]), curves],
  };
}

function conditionalCurves({ conditional, unconditional }: ConditionalForecast, listed: readonly string[]): Curves {
  const block = forecastCurves("Conditional forecast", conditional, listed);
  return {
    ...block,
    curves: block.curves.map((curve) => ({ ...curve, beside: [["unconditional", unconditional.mean[curve.name]]] })),
  };
}

export function presentConditional(step: ConditionalForecastStep): Presentation {
  const all = [conditionalCurves(step, []), forecastCurves("Controlled shocks", step.controlled, [])];
  return { label: "conditional forecast", role: "aside", blocks: [...all.map(forecastTable), ...all] };
}

export function presentConditionalPlot(plot: ConditionalPlot, _: Model, { variables }: Circumstances): Presentation {
  const block = conditionalCurves(plot, variables);
  const curves = block.curves.map((curve) => firstPeriodsOf(curve, plot.periods ?? Infinity));
  return {
    label: "plot",
    role: "aside",
    blocks: [
      { ...block, group: `${block.title} of ${curves.map(({ name }) => name).join(", ")}`, curves, csv: undefined },
    ],
  };
}
