// What is kept beside the draws, so that a later run can go on with them, or refuse to.

import { SaddlepathError } from "../core/errors.js";
import { MemoryStore } from "../sampling/memory-store.js";
import { recordSize, type DrawStore, type Plan } from "../sampling/plan.js";
import type { Footing, Likelihood } from "./likelihood.js";
import { filterStartOf } from "./options.js";
import { Placement } from "./values.js";

export const DRAWS_FORMAT = { format: "saddlepath-draws", version: 1, title: "a description of stored draws" } as const;

export interface StoredRun {
  readonly format: typeof DRAWS_FORMAT.format;
  readonly formatVersion: number;
  readonly names: readonly string[];
  /** A digest of each thing that the draws depend on, by its name in a message. */
  readonly digests: Readonly<Record<string, string>>;
  /** What the run was to reach. */
  readonly chains: number;
  readonly draws: number;
  readonly plan: Plan;
  readonly footing: Footing;
}

export interface DrawArchive extends DrawStore {
  /** For messages. */
  readonly place: string;
  stored(): StoredRun | undefined;
  /** Comes before any draw is counted, read or added. */
  open(run: StoredRun, keepsDraws: boolean): void;
}

export class MemoryArchive extends MemoryStore implements DrawArchive {
  readonly place = "memory";
  private run: StoredRun | undefined;

  stored(): StoredRun | undefined {
    return this.run;
  }

  open(run: StoredRun, keepsDraws: boolean): void {
    this.run = run;
    this.makeRoom(run.chains, run.draws, recordSize(run.plan), keepsDraws);
  }
}

/** Two rounds of FNV-1a with different multipliers. */
function digestOf(value: unknown): string {
  const text = JSON.stringify(value, (_, field) => (field instanceof Float64Array ? field.join() : field));
  const hashes = [0x01000193, 0x5bd1e995].map((multiplier) => {
    let hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), multiplier);
    return (hash >>> 0).toString(16).padStart(8, "0");
  });
  return hashes.join("");
}

/** `sampler` are the settings that decide the draws. */
export function digestsOf(
  { model, problem, quantities }: Likelihood,
  sampler: readonly unknown[],
): StoredRun["digests"] {
  const { observed, sample, options, values, levels } = problem;
  // A value that is estimated may be calibrated to anything.
  const calibrated = new Placement(values, quantities).values(quantities.map(() => 1));
  const ofSteadyState = model.static.closedForm?.parameters ?? [];
  const parameters = model.requiredParameters
    .filter((index) => !ofSteadyState.includes(index))
    .map((index) => calibrated.p[index]);
  return {
    "the priors": digestOf(
      quantities.map(({ name, prior, from, to }) =>
        [name, prior?.shape, prior?.mean, prior?.deviation, from, to].join(),
      ),
    ),
    "the data": digestOf([observed, sample.values, options.prefilter, options.presample]),
    "the model": digestOf([
      model.variables,
      model.equations.map(({ text }) => text.replace(/\s/g, "")),
      filterStartOf(options),
      options.loglinear,
    ]),
    "the calibration": digestOf([parameters, calibrated.sigma, calibrated.errors, levels.x]),
    "the sampler, its seed or its scale": digestOf(sampler),
  };
}

export function refusalToGoOn({ place }: DrawArchive, changed: string): SaddlepathError {
  return new SaddlepathError(
    "invalid-value",
    `The draws in ${place} cannot be continued, after a change in ${changed}.`,
    {
      hint: "Undo the change; or start again without --resume and load_mh_file, which replaces them.",
    },
  );
}
