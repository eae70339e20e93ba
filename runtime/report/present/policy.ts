import type { OccbinPlot, OccbinStep } from "../../commands/policy/occbin.js";
import type { SimpleRuleStep } from "../../commands/policy/simple-rule.js";
import type { ExtendedPathStep } from "../../commands/policy/surprises.js";
import type { WelfareStep } from "../../commands/policy/welfare.js";
import type { Circumstances } from "../../commands/session.js";
import type { Model } from "../../core/model.js";
import { counted, inWords, short } from "../../core/names.js";
import type { Piecewise } from "../../occbin/simulate.js";
import { spellsOf } from "../../occbin/spells.js";
import { inTextIf, type Curve, type Curves, type Presentation, type Table } from "../presentation.js";
import { LEVELS, background } from "./lists.js";
import { presentPaths } from "./series.js";

const PERIODS_SHOWN = [1, 2, 4, 8, 20];
const MOST_SPELLS = 8;

export function presentWelfare(step: WelfareStep, _: Model, { options }: Circumstances): Presentation {
  const { unconditional, conditional, conditionalFromZero, perPeriod, order } = step;
  const lines = [
    ["unconditional", unconditional, "its mean over the long run"],
    ["conditional", conditional, order ? "from the start, with past promises kept" : "along this path"],
    ...(order
      ? [["conditional, from zero", conditionalFromZero!, "from the start, with no past promises"] as const]
      : []),
    ["one period", perPeriod, "the long-run mean, not summed"],
  ] as const;
  const table: Table = {
    kind: "table",
    title: "The planner's objective",
    details: ["discounted and summed", ...(order ? [`order ${order}`] : [])],
    rows: lines.map(([label]) => label),
    columns: [""],
    valueAt: (i) => lines[i][1],
    format: { decimals: 8, negligible: 0 },
    notes: lines.map(([, , note]) => note),
    footnotes: order === 1 ? ["At order 1, risk has no effect on it. Solve at order 2 to compare policies."] : [],
    csv: { file: "welfare", key: "measure", headers: ["value"] },
  };
  return { label: "welfare", role: "sequel", blocks: inTextIf(options.print !== false, [table]) };
}

export function presentSimpleRule(step: SimpleRuleStep, _: Model, { options }: Circumstances): Presentation {
  const { loss, parameters, start, atBounds, unbounded } = step;
  const names = Object.keys(parameters);
  const table: Table = {
    kind: "table",
    title: "Optimal simple rule",
    rows: [...names, "(loss)"],
    columns: ["first", "best"],
    valueAt: (i, j) => (i < names.length ? [start, step][j].parameters[names[i]] : [start, step][j].loss),
    format: { ...LEVELS, negligible: 0 },
    notes: names.map((name) =>
      atBounds.includes(name) ? "at its bound" : unbounded.includes(name) ? "runs off to infinity" : undefined,
    ),
    csv: { file: "rule", key: "parameter", headers: ["first", "best"] },
  };
  return {
    label: "optimal rule",
    summary: `The best rule has a loss of ${short(loss, 6)}.`,
    role: "preface",
    blocks: inTextIf(options.print !== false, [table]),
  };
}

function withConstraints(
  { paths, linear, steadyState, shockPaths, regimes }: Piecewise,
  names: readonly string[],
  isDemeaned: boolean,
): Curves {
  const all = presentPaths("Path with constraints", 1, paths, steadyState, shockPaths);
  const curveOf = (name: string): Curve => {
    const curve = all.curves.find((own) => own.name === name)!;
    if (!Object.hasOwn(linear, name)) return curve;
    const level = isDemeaned ? steadyState[name] : 0;
    const [values, beside] = [paths, linear].map((own) => own[name].map((value) => value - level));
    return { name, values, reference: steadyState[name] - level, beside: [["linear", beside]] };
  };
  return {
    ...all,
    curves: names.map(curveOf),
    shading: Object.entries(regimes).map(([name, binds]) => [`${name} binds`, binds]),
  };
}

function describeRegime(name: string, binds: Float64Array): string {
  const spells = spellsOf(binds, 1).map(([from, to]) => (from === to ? `${from}` : `${from} to ${to}`));
  if (spells.length === 0) return `The constraint "${name}" never binds.`;
  const listed =
    spells.length > MOST_SPELLS
      ? [...spells.slice(0, MOST_SPELLS), `in ${counted(spells.length - MOST_SPELLS, "more spell")}`]
      : spells;
  return `The constraint "${name}" binds in period${spells.length > 1 || spells[0].includes(" ") ? "s" : ""} ${inWords(listed)}.`;
}

export function presentOccbin(step: OccbinStep, model: Model, { parameters }: Circumstances): Presentation {
  const { length: periods } = step.paths[model.variables[0]];
  const sentences = Object.entries(step.regimes).map(([name, binds]) => describeRegime(name, binds));
  const curves: Curves = {
    ...withConstraints(step, [...model.variables, ...model.shocks], false),
    details: [counted(periods, "period")],
    inText: { periods: PERIODS_SHOWN, last: periods, centre: "last" },
    csv: { file: "paths" },
  };
  return {
    label: "OccBin",
    summary: `Piecewise linear, over ${counted(periods, "period")}. ${sentences.join(" ")}`,
    role: "solve",
    blocks: [
      curves,
      { kind: "remark", lines: sentences.map((text) => [text]) },
      ...background(model, "Steady state", step.steadyState, parameters),
    ],
  };
}

export function presentOccbinPlot({ of, names, isDemeaned }: OccbinPlot): Presentation {
  const plots = names.map((name): Curves => ({
    ...withConstraints(of, [name], isDemeaned),
    title: "Path of",
    section: "Plots",
    inText: "charts",
  }));
  return { label: "plot", role: "aside", blocks: plots };
}

export function presentExtendedPath(
  step: ExtendedPathStep,
  model: Model,
  { options, parameters }: Circumstances,
): Presentation {
  const { paths, shockPaths, firstPeriod, periods, terminal, seed } = step;
  const details = [counted(periods, "period"), `seed ${seed}`];
  const curves: Curves = {
    ...presentPaths("Extended path", firstPeriod, paths, terminal, shockPaths),
    details,
    lastPeriod: periods,
    inText: { periods: PERIODS_SHOWN, last: periods, centre: "last" },
    csv: { file: "paths" },
  };
  return {
    label: "extended path",
    summary: `An extended path over ${details[0]}, with ${details[1]}.`,
    role: "solve",
    blocks: [
      ...inTextIf(options.print !== false, [curves]),
      ...background(model, "Steady state", terminal, parameters),
    ],
  };
}
