import { invalidArgument } from "../core/arguments.js";
import type { Objective } from "../optimize/objective.js";

export type SamplerName = "metropolis" | "nuts";

/** A log density, which can say why it has no value. */
export interface Target extends Objective {
  /** After a call that gave −Infinity: a number from 1 for the cause. */
  cause(): number;
}

/** All that decides a chain's draws, beside the density and the chain's number. It is plain data. */
export interface Plan {
  readonly sampler: SamplerName;
  readonly seed: number;
  /** Whether it moves in coordinates without ends. */
  readonly isFree: boolean;
  /** The sampler learns from so many draws, and then stays as it is. */
  readonly tuning: number;
  /** Whether it learns the shape of its steps then, beside their size. */
  readonly learnsShape: boolean;
  /** The rate of acceptance that it aims at. */
  readonly acceptance: number;
  readonly centre: readonly number[];
  /** R, row by row, where R·Rᵀ is a guess of the covariance. */
  readonly root: readonly number[];
  /** Chains start at the centre plus this times R times a normal draw. */
  readonly spread: number;
  /** The first size of a random walk's steps, for each argument. */
  readonly jumps: readonly number[];
  /** JSON has no infinity, so a missing end is null. */
  readonly lower: readonly (number | null)[];
  readonly upper: readonly (number | null)[];
  readonly scales: readonly number[];
}

/** A draw is stored as these numbers, and then its position in the sampler's own coordinates. */
export const FIELD = {
  /** In the sampler's coordinates. */
  logDensity: 0,
  /** The mean probability of accepting what was proposed. */
  acceptance: 1,
  /** Why a proposal had no density; `DIVERGED`; or 0. */
  trouble: 2,
  evaluations: 3,
  position: 4,
} as const;

export const DIVERGED = -1;

export const recordSize = ({ centre }: Plan): number => FIELD.position + centre.length;

/** The draws of all chains, as records one after another. */
export interface DrawStore {
  count(chain: number): number;
  append(chain: number, records: Float64Array): void;
  read(chain: number, from: number, count: number): Float64Array;
}

export function requireSampler(name: unknown, what = "sampler"): SamplerName {
  if (name === "metropolis" || name === "nuts") return name;
  throw invalidArgument(what, '"metropolis" or "nuts"', name);
}
