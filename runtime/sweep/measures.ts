// What a sweep reports of each point. A measure is written as its column is headed: std:y, or irf:y:e:4.

import { requireString } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { didYouMean, indexOfName } from "../core/names.js";

/** What follows each kind. A part that is left out stands for all. */
const PARTS = {
  steady: ["variable"],
  mean: ["variable"],
  std: ["variable"],
  variance: ["variable"],
  corr: ["variable", "variable"],
  autocorr: ["variable", "lag"],
  share: ["variable", "shock"],
  irf: ["variable", "shock", "period"],
  loss: [],
  welfare: [],
  conditional_welfare: [],
  likelihood: [],
} as const;

export type MeasureKind = keyof typeof PARTS;
export type Measure = readonly [kind: MeasureKind, ...parts: string[]];

/** A spreadsheet holds no more. */
const MOST_COLUMNS = 16_000;
const LAST_PERIOD = 100_000;

export const columnOf = (measure: Measure): string => measure.join(":");

const formOf = (kind: MeasureKind): string => [kind, ...PARTS[kind].map((part) => part.toUpperCase())].join(":");

function refusal(message: string): SaddlepathError {
  const hint = `The measures are ${(Object.keys(PARTS) as MeasureKind[]).map(formOf).join(", ")}.`;
  return new SaddlepathError("invalid-argument", message, { hint });
}

/** How many lags or periods there are in all. */
type Extent = (part: "lag" | "period") => number;

function expand(model: Model, text: string, extent: Extent): Measure[] {
  const [word, ...given] = requireString(text, "A measure").split(":");
  if (!Object.hasOwn(PARTS, word))
    throw refusal(`There is no measure "${word}".${didYouMean(word, Object.keys(PARTS))}`);
  const kind = word as MeasureKind;
  if (given.length > PARTS[kind].length) throw refusal(`${text} does not have the form ${formOf(kind)}.`);
  let measures: Measure[] = [[kind]];
  PARTS[kind].forEach((part, k) => {
    const own = given[k] || undefined;
    let choices: readonly string[];
    if (part === "variable" || part === "shock") {
      const names = part === "shock" ? model.shocks : model.variables;
      choices = own === undefined ? names : [names[indexOfName(names, own, part)]];
    } else if (own === undefined) choices = Array.from({ length: extent(part) }, (_, t) => `${t + 1}`);
    else if (/^[1-9]\d*$/.test(own) && Number(own) <= LAST_PERIOD) choices = [own];
    else throw refusal(`In ${text}, the ${part} must be a whole number from 1 to ${LAST_PERIOD}.`);
    if (measures.length * choices.length > MOST_COLUMNS)
      throw refusal(`${text} stands for over ${MOST_COLUMNS} columns. Name its parts.`);
    measures = measures.flatMap((start) => choices.map((choice): Measure => [...start, choice]));
  });
  return measures;
}

export function readMeasures(model: Model, texts: readonly string[], extent: Extent): Measure[] {
  const all = texts.flatMap((text) => expand(model, text, extent));
  return [...new Map(all.map((measure) => [columnOf(measure), measure])).values()];
}
