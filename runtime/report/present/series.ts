import type { StochasticStep } from "../../commands/outcomes.js";
import type { PlotOutput } from "../../commands/stored-series.js";
import type { Model } from "../../core/model.js";
import { byName, counted, inWords, short } from "../../core/names.js";
import type { Paths, Values } from "../../core/results.js";
import { maxAbs } from "../../linalg/matrix.js";
import { longNameOf, withLongName } from "../labels.js";
import type { Curve, Curves, Presentation } from "../presentation.js";

/** A move up to this is rounding. */
export const SMALLEST_MOVE = 1e-10;

const HORIZONS = [1, 2, 4, 8, 20];

type Responses = Pick<StochasticStep, "irfs"> & Partial<StochasticStep> & { readonly order?: number };

/** So many of the shocks that move with an impulse are named. */
const MOST_COMPANIONS = 3;

function describeImpulse({ impulses, shockCovariance }: Responses, shock: string): string | undefined {
  if (!impulses || !shockCovariance) return undefined;
  const { [shock]: size = 0, ...others } = impulses[shock];
  const deviations = short(size / Math.sqrt(shockCovariance[shock][shock]), 3);
  const companions = Object.entries(others).map(([name, own]) => `${name} by ${short(own)}`);
  const named = companions.length > MOST_COMPANIONS ? [counted(companions.length, "other shock")] : companions;
  const also = named.length > 0 ? `; correlation moves ${inWords(named)}` : "";
  return `${shock} = ${short(size)} in period 1, which is ${deviations === "1" ? "one standard deviation" : `${deviations} standard deviations`}${also}`;
}

/** Beyond first order there is no one path to compare with, and a response is a mean over random ones. */
function describeUnits({ loglinear, order = 1, seed }: Responses): string {
  const origin =
    order === 1 && seed === undefined
      ? "Deviations from the steady state"
      : "Mean differences from paths without the impulse";
  return `${origin}, ${loglinear ? "in logarithms: 0.01 is about 1%" : "in each variable's own units"}.`;
}

export function presentResponses(step: Responses, model: Model): Curves[] {
  const { irfs = {} } = step;
  return Object.entries(irfs).map(([shock, paths]) => {
    const curves = Object.entries(paths).map(([name, values]) => {
      return { name, values, reference: 0, isStill: maxAbs(values) <= SMALLEST_MOVE };
    });
    return {
      kind: "curves",
      section: "Responses",
      group: shock,
      title: "Impulse responses to",
      of: withLongName(model, shock),
      subject: `response to ${longNameOf(model, shock) ?? shock}`,
      impulse: describeImpulse(step, shock),
      units: describeUnits(step),
      axis: "period",
      x: 1,
      curves,
      inText: { periods: HORIZONS, last: curves[0].values.length, centre: "zero" },
      csv: { file: "irfs", group: ["shock", shock] },
    };
  });
}

/** Paths of variables, around their `levels`, and of shocks. */
export function presentPaths(title: string, first: number, paths: Paths, levels: Values, shocks: Paths = {}): Curves {
  const curves: Curve[] = [
    ...Object.entries(paths).map(([name, values]) => ({ name, values, reference: levels[name] })),
    ...Object.entries(shocks).map(([name, values]) => ({
      name,
      values,
      isStill: values.every((value) => value === values[0]),
    })),
  ];
  return { kind: "curves", section: "Paths", title, subject: "path", axis: "period", x: first, curves };
}

export function presentSimulations(step: StochasticStep): Curves[] {
  const { simulation, shockPaths, replications = [], steadyState, loglinear } = step;
  if (!simulation) return [];
  const names = Object.keys(steadyState);
  const levels = loglinear ? byName(names, (i) => Math.log(steadyState[names[i]])) : steadyState;
  return [
    { ...presentPaths("Simulation", 1, simulation, levels, shockPaths), csv: { file: "simulation" } },
    ...replications.map((paths, i): Curves => ({
      ...presentPaths("Replication", 1, paths, levels),
      offPage: true,
      csv: { file: "replications", group: ["replication", i + 2] },
    })),
  ];
}

export function presentPlot({ paths, firstPeriod }: PlotOutput): Presentation {
  const plot: Curves = { ...presentPaths("Path of", firstPeriod, {}, {}), section: "Plots", inText: "charts" };
  return {
    label: "plot",
    role: "aside",
    blocks: [{ ...plot, curves: paths.map(([name, values]) => ({ name, values })) }],
  };
}
