// What the draws say of each quantity, and whether they can be trusted.

import type { Warn } from "../core/errors.js";
import { byName, counted, inWords, short } from "../core/names.js";
import type { Progress } from "../core/progress.js";
import type { Values } from "../core/results.js";
import type { Draws } from "../sampling/draws.js";
import { logMarginalDensity } from "../sampling/marginal-density.js";
import { MixingCheck, type Mixing } from "../sampling/mixing.js";
import { DIVERGED, FIELD, type Plan, type SamplerName } from "../sampling/plan.js";
import { densityOf, meanOf, quantileOf, shortestInterval, varianceOf } from "../sampling/statistics.js";
import type { Quantity } from "./quantities.js";
import { REJECTIONS, type Rejection } from "./state-space.js";

/** For a picture. */
export interface Densities {
  readonly values: Float64Array;
  readonly posterior: Float64Array;
  readonly prior: Float64Array;
}

/** The statistics of the kept draws, and the checks on the chains. */
export interface PosteriorSummary {
  readonly sampler: SamplerName;
  readonly chains: number;
  /** Of each chain. All that follows is of the draws after the `dropped` ones. */
  readonly draws: number;
  readonly dropped: number;
  readonly seed: number;
  readonly mean: Values;
  readonly standardDeviation: Values;
  readonly median: Values;
  /** The shortest that holds the share `coverage` of the draws. */
  readonly interval: Readonly<Record<string, readonly [lower: number, upper: number]>>;
  readonly coverage: number;
  readonly rhat: Values;
  readonly effectiveSize: Values;
  readonly tailEffectiveSize: Values;
  /** By the modified harmonic mean. */
  readonly logMarginalDensity: number;
  /** For each chain. */
  readonly acceptance: readonly number[];
  /** Proposals with no density, by cause; and paths of NUTS that diverged. */
  readonly rejected: Readonly<Partial<Record<Rejection | "diverged", number>>>;
  readonly densities: Readonly<Record<string, Densities>>;
  /** Some draws of each chain, the dropped ones included, and their numbers. */
  readonly traces: { readonly draws: Float64Array; readonly values: Readonly<Record<string, readonly Float64Array[]>> };
}

/** The numbers held at once: about 50 MB. */
const MOST_HELD = 6e6;
const [DENSITY_POINTS, TRACE_POINTS] = [100, 300];
/** A picture shows the posterior between these quantiles, and as much of the prior's middle as lies within its own width. */
const [PICTURED_TAIL, PRIOR_TAIL] = [1e-3, 0.05];

function densitiesOf({ prior, from, to }: Quantity, sorted: Float64Array, independent: number): Densities {
  const [low, high] = [quantileOf(sorted, PICTURED_TAIL), quantileOf(sorted, 1 - PICTURED_TAIL)];
  const left = Math.max(from, Math.min(low, Math.max(prior!.quantile(PRIOR_TAIL), 2 * low - high)));
  const right = Math.min(to, Math.max(high, Math.min(prior!.quantile(PRIOR_TAIL, true), 2 * high - low)));
  const values = Float64Array.from(
    { length: DENSITY_POINTS },
    (_, k) => left + ((k + 0.5) * (right - left)) / DENSITY_POINTS,
  );
  return {
    values,
    posterior: densityOf(sorted, independent, values, [from, to]),
    prior: values.map((x) => Math.exp(prior!.logDensity(x))),
  };
}

function tracesOf(draws: Draws, names: readonly string[]): PosteriorSummary["traces"] {
  const count = Math.min(TRACE_POINTS, draws.length);
  const numbers = Float64Array.from({ length: count }, (_, k) => Math.ceil(((k + 1) * draws.length) / count));
  const chains = Array.from({ length: draws.chains }, (_, chain) =>
    Array.from(numbers, (number) => draws.at(chain, number - 1).x),
  );
  return {
    draws: numbers,
    values: byName(names, (k) => chains.map((points) => Float64Array.from(points, (x) => x[k]))),
  };
}

function conductOf(draws: Draws): Pick<PosteriorSummary, "acceptance" | "rejected"> {
  const rejected: Partial<Record<Rejection | "diverged", number>> = {};
  const acceptance = Array.from({ length: draws.chains }, (_, chain) => {
    let sum = 0;
    for (const record of draws.records(chain)) {
      sum += record[FIELD.acceptance];
      const cause = record[FIELD.trouble] === DIVERGED ? "diverged" : REJECTIONS[record[FIELD.trouble] - 1];
      if (cause) rejected[cause] = (rejected[cause] ?? 0) + 1;
    }
    return sum / draws.kept;
  });
  return { acceptance, rejected };
}

type Described = Mixing & {
  [Field in "mean" | "standardDeviation" | "median" | "interval" | "densities"]: PosteriorSummary[Field][string];
};

export function summarize(
  draws: Draws,
  quantities: readonly Quantity[],
  coverage: number,
  progress?: Progress,
): PosteriorSummary {
  const { chains, length, dropped, kept, plan } = draws;
  const names = quantities.map(({ name }) => name);
  const mixing = new MixingCheck(chains, kept);
  const described: Described[] = [];
  while (described.length < names.length) {
    const count = Math.min(names.length - described.length, Math.ceil(MOST_HELD / (chains * kept)));
    for (const values of draws.columns(described.length, count)) {
      progress?.("Summing up the draws", described.length / names.length);
      const sorted = values.toSorted();
      const own = mixing.of(values, sorted);
      described.push({
        ...own,
        mean: meanOf(values),
        standardDeviation: Math.sqrt(varianceOf(values)),
        median: quantileOf(sorted, 0.5),
        interval: shortestInterval(sorted, coverage),
        densities: densitiesOf(quantities[described.length], sorted, own.effectiveSize),
      });
    }
  }
  const of = <Field extends keyof Described>(field: Field): Record<string, Described[Field]> =>
    byName(names, (k) => described[k][field]);
  return {
    ...{ sampler: plan.sampler, chains, draws: length, dropped, seed: plan.seed },
    ...{
      mean: of("mean"),
      standardDeviation: of("standardDeviation"),
      median: of("median"),
      interval: of("interval"),
      coverage,
    },
    ...{ rhat: of("rhat"), effectiveSize: of("effectiveSize"), tailEffectiveSize: of("tailEffectiveSize") },
    logMarginalDensity: logMarginalDensity(draws),
    ...conductOf(draws),
    densities: of("densities"),
    traces: tracesOf(draws, names),
  };
}

/** Past either, a mean may be off by a tenth of a standard deviation or more. */
const [LARGEST_RHAT, SMALLEST_SIZE] = [1.05, 100];
/** What a hint aims at. */
const GOOD_SIZE = 400;
const [LOW_ACCEPTANCE, HIGH_ACCEPTANCE] = [0.1, 0.5];
/** A few divergences in a thousand draws leave no bias that so many draws could show. */
const MOST_DIVERGED = 0.005;
const MOST_NAMED = 6;

/** How a user asks for more draws, for NUTS, and for tuned steps. */
export interface Wording {
  readonly draws: string;
  readonly nuts: string;
  readonly scale: string;
}

export function warnOfMixing(summary: PosteriorSummary, { tuning }: Plan, wording: Wording, warn: Warn): void {
  const { rhat, effectiveSize, sampler, draws, dropped, chains, rejected } = summary;
  const { diverged = 0 } = rejected;
  if (diverged > MOST_DIVERGED * chains * (draws - dropped))
    warn(
      "divergences",
      `NUTS diverged in ${counted(diverged, "draw")}, and so may miss a narrow part of the posterior.`,
      {
        hint: "Compare with the random walk, or tighten the priors of what the data say little of.",
      },
    );
  const poor = Object.keys(rhat)
    .filter((name) => !(rhat[name] <= LARGEST_RHAT && effectiveSize[name] >= SMALLEST_SIZE))
    .sort((a, b) => effectiveSize[a] - effectiveSize[b]);
  if (poor.length === 0) return;
  const [largest, smallest] = [Math.max(...Object.values(rhat)), effectiveSize[poor[0]]];
  const named = inWords(
    poor.length > MOST_NAMED ? [...poor.slice(0, MOST_NAMED), `${poor.length - MOST_NAMED} more`] : poor,
  );
  const figures =
    largest < Infinity && smallest > 0
      ? `: R-hat is up to ${largest.toFixed(2)}, and the effective size down to ${Math.round(smallest)}`
      : "";
  const acceptance = meanOf(summary.acceptance);
  const more = `Draw more, as with ${wording.draws} ${short(Math.max(2000, draws * Math.max(2, GOOD_SIZE / (smallest || 1))), 1)}`;
  const isMistuned = tuning === 0 && (acceptance < LOW_ACCEPTANCE || acceptance > HIGH_ACCEPTANCE);
  const tuned = `${Math.round(100 * acceptance)}% of the proposals were accepted; without ${wording.scale}, the steps are tuned during the burn-in.`;
  warn("not-mixed", `The chains have not mixed in ${named}${figures}.`, {
    hint: sampler === "nuts" ? `${more}.` : `${more}, or try ${wording.nuts}.${isMistuned ? ` ${tuned}` : ""}`,
  });
}
