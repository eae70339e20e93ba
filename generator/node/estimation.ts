// The entry saddlepath/estimation under Node, where chains can also use threads and the disk.

import { optionalBoolean, requireInteger, requireOptions, requireString } from "../../runtime/core/arguments.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Posterior } from "../../runtime/estimation/posterior.js";
import {
  SAMPLE_OPTION_NAMES,
  sampleWith,
  type SampleOptions as Portable,
  type Sampled,
} from "../../runtime/estimation/sample-posterior.js";
import { chainsOnThreads } from "./chain-threads.js";
import { DrawFiles } from "./draw-files.js";

export * from "../../runtime/estimation-entry.js";

/** The options of `sample`. */
export interface SampleOptions extends Portable {
  /** Node only: threads, by default one for each core. They change no draw. */
  readonly workers?: number;
  /** Node only: where draws are saved as they come, and whether to go on from those that are there. */
  readonly folder?: string;
  readonly resume?: boolean;
}

/** Draws from the posterior, starting around its mode. */
export function sample(posterior: Posterior, options: SampleOptions = {}): Sampled {
  requireOptions(options, [...SAMPLE_OPTION_NAMES, "workers", "folder", "resume"], "sample");
  const { workers, folder, resume } = options;
  if (optionalBoolean(resume, "resume") && folder === undefined)
    throw new SaddlepathError("invalid-argument", "resume needs a folder.");
  return sampleWith(posterior, options, {
    runner: chainsOnThreads(workers === undefined ? workers : requireInteger(workers, "workers", 1)),
    resumption: resume ? "finish" : undefined,
    ...(folder !== undefined && { archive: new DrawFiles(requireString(folder, "folder")) }),
  });
}
