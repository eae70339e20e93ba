import { invalidArgument, optionalFunction, requireInteger, requireNumber, requireOptions } from "../core/arguments.js";
import { SaddlepathError } from "../core/errors.js";
import { byName } from "../core/names.js";
import { optionsOf, type GivenOptions } from "../core/options.js";
import type { Progress } from "../core/progress.js";
import type { WarningOption } from "../core/warnings.js";
import { dense } from "../linalg/matrix.js";
import { requireSampler, type SamplerName } from "../sampling/plan.js";
import { runChains, type ChainSetting } from "./chains.js";
import { centreAt, type Centre, type Mode } from "./mode.js";
import { originOf, searchFrom, type Origin, type Posterior } from "./posterior.js";
import { SAMPLING_DEFAULTS } from "./sampling-plan.js";
import { MemoryArchive } from "./stored-run.js";
import { summarize, warnOfMixing, type PosteriorSummary } from "./summary.js";

/** Each takes the place of the file's option. */
export interface SampleOptions extends WarningOption {
  /** What `findMode` gave, to save a search. */
  readonly mode?: Mode;
  /** Of each chain, with those that are dropped. */
  readonly draws?: number;
  readonly chains?: number;
  readonly seed?: number;
  readonly sampler?: SamplerName;
  /** The share of each chain that is dropped. */
  readonly drop?: number;
  /** Of the random walk's steps, as `mh_jscale`; 0 tunes it. */
  readonly scale?: number;
  /** The probability inside an interval. */
  readonly coverage?: number;
  readonly onProgress?: Progress;
}

/** What `sample` gives: the draws, and their summary. */
export interface Sampled extends PosteriorSummary {
  /** For each quantity, the kept draws of each chain. */
  readonly values: Readonly<Record<string, readonly Float64Array[]>>;
}

export const SAMPLE_OPTION_NAMES = [
  "mode",
  "draws",
  "chains",
  "seed",
  "sampler",
  "drop",
  "scale",
  "coverage",
  "onProgress",
  "onWarning",
];

function samplingOptions(given: GivenOptions, options: SampleOptions): typeof SAMPLING_DEFAULTS {
  const file = optionsOf(SAMPLING_DEFAULTS, given);
  const {
    draws = file.draws || SAMPLING_DEFAULTS.draws,
    chains = file.chains,
    seed = file.seed,
    sampler = file.sampler,
  } = options;
  const { drop = file.burnInShare, scale = file.jumpScale, coverage = file.credibility } = options;
  for (const [name, share] of Object.entries({ drop, coverage }))
    if (requireNumber(share, name, 0) >= 1) throw invalidArgument(name, "a number from 0 to below 1", share);
  return {
    ...file,
    ...{
      draws: requireInteger(draws, "draws", 1),
      chains: requireInteger(chains, "chains", 1),
      seed: requireInteger(seed, "seed"),
    },
    ...{
      sampler: requireSampler(sampler),
      burnInShare: drop,
      jumpScale: requireNumber(scale, "scale", 0),
      credibility: coverage,
    },
  };
}

function centreOf({ likelihood }: Origin, mode: Mode): Centre {
  const { names } = likelihood;
  if (String(Object.keys(mode?.values ?? {})) !== String(names) || mode.hessian?.length !== names.length)
    throw invalidArgument("mode", "what findMode gives for this posterior", mode);
  const x = Float64Array.from(names, (name) => mode.values[name]);
  likelihood.anchorAt(x, () => {});
  const centre = centreAt(likelihood, x, dense(x.length, x.length, Float64Array.from(mode.hessian.flat())));
  return { ...centre, isRough: centre.isRough || !mode.isSmooth };
}

/** `sample`, with what only Node has. */
export function sampleWith(posterior: Posterior, options: SampleOptions, setting: Partial<ChainSetting>): Sampled {
  const origin = originOf(posterior, options);
  const { likelihood, warn } = origin;
  const { mode, onProgress: progress } = options;
  optionalFunction(progress, "onProgress");
  if (!likelihood.hasPriors)
    throw new SaddlepathError("invalid-argument", "Without priors there is no posterior to draw from.");
  const sampling = samplingOptions(origin.options, options);
  const centre = mode === undefined ? searchFrom(origin, { onProgress: progress }) : centreOf(origin, mode);
  const draws = runChains(likelihood, centre, sampling, { archive: new MemoryArchive(), progress, warn, ...setting });
  const summary = summarize(draws, likelihood.quantities, sampling.credibility, progress);
  warnOfMixing(summary, draws.plan, { draws: "draws:", nuts: 'sampler: "nuts"', scale: "scale and mh_jscale" }, warn);
  const columns = draws.columns(0, draws.size);
  const chainsOf = (k: number): Float64Array[] =>
    Array.from({ length: draws.chains }, (_, chain) =>
      columns[k].subarray(chain * draws.kept, (chain + 1) * draws.kept),
    );
  return { ...summary, values: byName(likelihood.names, chainsOf) };
}

/** Draws from the posterior, starting around its mode. */
export function sample(posterior: Posterior, options: SampleOptions = {}): Sampled {
  requireOptions(options, SAMPLE_OPTION_NAMES, "sample");
  return sampleWith(posterior, options, {});
}
