import { Spectrum } from "../optimize/curvature.js";
import type { Plan, SamplerName } from "../sampling/plan.js";
import type { Likelihood } from "./likelihood.js";
import type { Centre } from "./mode.js";
import { regionAround } from "./target.js";

export interface SamplingOptions {
  /** Of each chain, with those that are dropped. */
  readonly draws: number;
  readonly chains: number;
  readonly seed: number;
  readonly sampler: SamplerName;
  /** The share of each chain that is dropped. */
  readonly burnInShare: number;
  /** These three are 0 where saddlepath chooses. */
  readonly jumpScale: number;
  readonly startScale: number;
  readonly wantedAcceptance: number;
  /** The probability inside an interval. */
  readonly credibility: number;
}

export const SAMPLING_DEFAULTS: SamplingOptions = {
  draws: 20_000,
  chains: 2,
  seed: 0,
  sampler: "metropolis",
  burnInShare: 0.5,
  jumpScale: 0,
  startScale: 0,
  wantedAcceptance: 0,
  credibility: 0.9,
};

/** For a normal density in d dimensions the best steps are this over √d, and about a quarter are accepted. */
const BEST_JUMP = 2.38;
const ACCEPTANCE = { metropolis: 0.25, nuts: 0.8 };
/** Dynare's, for the quantities without a scale of their own in a file that gives some. */
const DEFAULT_JUMP = 0.2;
/** More draws teach nothing more: of NUTS; of a random walk's size; and for each dimension of its shape. */
const LONGEST_TUNING = { nuts: 1000, size: 2000, shape: 1000 };

export function planFor({ quantities }: Likelihood, centre: Centre, options: SamplingOptions): Plan {
  const { sampler, seed, draws, burnInShare, jumpScale, startScale, wantedAcceptance } = options;
  const { x, curvature, isRough } = centre;
  const { lower, upper, scales } = regionAround(quantities, x, "support");
  const own = quantities.map(({ entry }) => entry.jumpScale || jumpScale);
  const isTuned = sampler === "nuts" || own.every((scale) => !scale);
  const longest =
    sampler === "nuts" ? LONGEST_TUNING.nuts : isRough ? LONGEST_TUNING.shape * x.length : LONGEST_TUNING.size;
  const ends = (list: ArrayLike<number>): (number | null)[] =>
    Array.from(list, (end) => (Number.isFinite(end) ? end : null));
  return {
    sampler,
    seed,
    isFree: sampler === "nuts" || centre.hasPole === true,
    tuning: isTuned ? Math.min(Math.floor(burnInShare * draws), longest) : 0,
    learnsShape: isTuned && isRough,
    acceptance: (sampler === "metropolis" && wantedAcceptance) || ACCEPTANCE[sampler],
    centre: [...x],
    root: [...new Spectrum(curvature, scales).root().data],
    spread: startScale || (isTuned ? 1 : 2 * (jumpScale || DEFAULT_JUMP)),
    jumps: own.map((scale) => (isTuned ? BEST_JUMP / Math.sqrt(x.length) : scale || DEFAULT_JUMP)),
    lower: ends(lower),
    upper: ends(upper),
    scales: Array.from(scales),
  };
}
