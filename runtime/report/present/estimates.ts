// Tables and pictures of a mode and of a posterior.

import type { EstimationStep } from "../../commands/data/estimation.js";
import { counted } from "../../core/names.js";
import type { Values } from "../../core/results.js";
import type { Slice } from "../../estimation/slices.js";
import { REJECTION_WORDS, type Rejection } from "../../estimation/state-space.js";
import type { PosteriorSummary } from "../../estimation/summary.js";
import type { Curves, NumberFormat, Table } from "../presentation.js";
import { percent } from "./history.js";

/** Decimals of a log density. */
export const DENSITY = 4;
const VALUE: NumberFormat = { decimals: 4, missing: "-" };

type Column = readonly [title: string, valueOf: (name: string) => number, format?: NumberFormat];

const column = (title: string, values: Values, format?: NumberFormat): Column => [
  title,
  (name) => values[name],
  format,
];

function tableOf(
  title: string,
  file: string | undefined,
  { start, priors }: EstimationStep,
  columns: readonly Column[],
  showsPrior = true,
): Table {
  const rows = Object.keys(start.values);
  const shown = showsPrior ? priors : undefined;
  const ofPrior: Column[] = shown
    ? [
        ["prior mean", (name) => shown[name].mean],
        ["prior s.d.", (name) => shown[name].deviation],
      ]
    : [];
  const all = [...ofPrior, ...columns];
  const headers = all.map(([own]) => own);
  return {
    kind: "table",
    title,
    rows,
    columns: headers,
    valueAt: (i, j) => all[j][1](rows[i]),
    format: all.map(([, , format = VALUE]) => format),
    notes: shown && rows.map((name) => shown[name].shape),
    csv: file === undefined ? undefined : { file, key: "name", headers, notes: shown && "prior" },
  };
}

function modeNotes({ mode, priors }: EstimationStep): string[] {
  if (!mode) return [];
  const [peak, laplace] = [mode.logPosterior, mode.laplace].map((value) => value.toFixed(DENSITY));
  if (!priors) return [`The highest log likelihood is ${peak}.`];
  return [
    `The log posterior at the mode is ${peak}.`,
    ...(Number.isNaN(mode.laplace) ? [] : [`The log marginal density is ${laplace} by Laplace's approximation.`]),
  ];
}

const marginalNote = ({ logMarginalDensity: value }: PosteriorSummary): string[] =>
  Number.isNaN(value) ? [] : [`The log marginal density is ${value.toFixed(DENSITY)} by the modified harmonic mean.`];

function chainNotes({ sampler, chains, draws, dropped, acceptance, rejected, seed }: PosteriorSummary): string[] {
  const causes = Object.entries(rejected).map(
    ([cause, count]) => `${count} for ${REJECTION_WORDS[cause as Rejection] ?? "a diverging path"}`,
  );
  const method = sampler === "nuts" ? "NUTS" : "random-walk Metropolis";
  return [
    `${counted(chains, "chain")} of ${counted(draws, "draw")} by ${method}, with seed ${seed}; the first ${dropped} are dropped.`,
    `Accepted: ${acceptance.map((share) => `${Math.round(100 * share)}%`).join(", ")}.${causes.length > 0 ? ` Rejected outright: ${causes.join(", ")}.` : ""}`,
  ];
}

function posteriorColumns({ mean, standardDeviation, median, interval }: PosteriorSummary): Column[] {
  return [
    column("mean", mean),
    column("s.d.", standardDeviation),
    column("median", median),
    ["lower", (name) => interval[name][0]],
    ["upper", (name) => interval[name][1]],
  ];
}

export function estimateTables(step: EstimationStep): Table[] {
  const { start, mode, posterior, priors } = step;
  const isFinal = !mode && !posterior;
  const tables: Table[] = [
    { ...tableOf("First values", "start", step, [column("value", start.values)]), offText: !isFinal },
  ];
  const atMode = mode ? [column(priors ? "mode" : "estimate", mode.values), column("s.e.", mode.standardErrors)] : [];
  if (mode) {
    const table = tableOf(priors ? "Posterior mode" : "Maximum likelihood", "mode", step, atMode);
    tables.push({ ...table, footnotes: modeNotes(step), forPaper: posterior ? undefined : "estimates" });
  }
  if (!posterior) return tables;
  const details = [`with the shortest ${percent(posterior.coverage)} intervals`];
  const mixing = [
    column("R-hat", posterior.rhat, { decimals: 3, isFixed: true, missing: "-" }),
    column("eff. size", posterior.effectiveSize, { decimals: 0, isFixed: true, missing: "-" }),
  ];
  const summary = posteriorColumns(posterior);
  const forPaper = tableOf("Estimates", undefined, step, [
    ...atMode.slice(0, 1),
    ...summary.filter(([title]) => title !== "median"),
  ]);
  const interval = `Lower and upper bound the shortest interval with ${percent(posterior.coverage)} of the posterior.`;
  return [
    ...tables,
    {
      ...tableOf("Posterior", "posterior", step, [...summary, ...mixing], false),
      details,
      footnotes: [...chainNotes(posterior), ...marginalNote(posterior)],
    },
    { ...forPaper, footnotes: [interval, ...marginalNote(posterior)], forPaper: "estimates", offText: true },
  ];
}

const picture = (title: string, subject: string): Pick<Curves, "kind" | "section" | "title" | "group" | "subject"> => ({
  kind: "curves",
  section: "Estimates",
  title,
  group: title,
  subject,
});

export function sliceCurves(slices: Readonly<Record<string, Slice>>, mode: Values, hasPriors: boolean): Curves[] {
  return Object.entries(slices).map(([name, { values, logPosterior, logLikelihood }]) => {
    const middle = values.indexOf(mode[name]);
    const shifted = logLikelihood.map((value) => value - logLikelihood[middle] + logPosterior[middle]);
    return {
      ...picture("Around the mode", "log density around the mode"),
      footnotes: [
        `One value moves, and the others stay at the mode.${hasPriors ? " In grey is the log likelihood, raised to meet the log posterior." : ""}`,
      ],
      axis: "value",
      x: values,
      curves: [{ name, values: logPosterior, beside: hasPriors ? [["likelihood", shifted]] : [] }],
      csv: {
        file: "mode-check",
        group: ["name", name],
        headers: ["log density", ...(hasPriors ? ["shifted log likelihood"] : [])],
      },
    };
  });
}

export function posteriorCurves({ densities, traces, dropped }: PosteriorSummary): Curves[] {
  const overPriors = Object.entries(densities).map(([name, { values, posterior, prior }]): Curves => ({
    ...picture("Posteriors and priors", "posterior and prior"),
    footnotes: ["The prior is grey."],
    axis: "value",
    x: values,
    curves: [{ name, values: posterior, beside: [["prior", prior]] }],
    csv: { file: "densities", group: ["name", name], headers: ["posterior", "prior"] },
  }));
  const curves = Object.entries(traces.values).map(([name, [first, ...others]]) => ({
    name,
    values: first,
    peers: others.map((values, k) => [`chain ${k + 2}`, values] as const),
  }));
  const footnotes = [
    `A colour for each chain. After draw ${dropped} they should cover the same ground, and not drift.`,
  ];
  return [...overPriors, { ...picture("Traces", "trace"), footnotes, axis: "draw", x: traces.draws, curves }];
}
