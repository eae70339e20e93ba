// The entry saddlepath/sweep under Node, where a sweep can also use threads and the disk.

import { invalidArgument, requireInteger, requireOptions, requireString } from "../../runtime/core/arguments.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import { planSweep } from "../../runtime/sweep/plan.js";
import type { SweepRow } from "../../runtime/sweep/point-solver.js";
import { countOf } from "../../runtime/sweep/points.js";
import { SWEEP_OPTION_NAMES, sweepMeter, type SweepOptions as Portable } from "../../runtime/sweep/sweep.js";
import { gatherParts } from "./parts.js";
import { joinSweep, removePart, sweepPart, type SweepPart, type SweepSummary } from "./sweep-files.js";
import { sweepOnThreads } from "./sweep-threads.js";

export type { SweepRow, SweepVerdict } from "../../runtime/sweep-entry.js";
export type { SweepSummary };

/** The options of `sweep` and `sweepToFolder`. */
export interface SweepOptions<
  Variable extends string = string,
  Shock extends string = string,
  Parameter extends string = string,
> extends Portable<Variable, Shock, Parameter> {
  /** Node only: threads, by default one for each core. They change no row. */
  readonly workers?: number;
}

const workersOf = ({ workers }: Pick<SweepOptions, "workers">): number | undefined =>
  workers === undefined ? workers : requireInteger(workers, "workers", 1);

/** Solves the model at each point, and gives a row for each. A point with no solution is a row with its cause. */
export function sweep<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  options: SweepOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>>,
): SweepRow[] {
  requireOptions(options, [...SWEEP_OPTION_NAMES, "workers"], "sweep");
  const plan = planSweep(model, options as SweepOptions);
  const [all, to]: [SweepRow[], number] = [[], countOf(plan.axes)];
  const meter = sweepMeter(to, 0, options.onProgress);
  sweepOnThreads(
    model,
    { plan, from: 0, to, form: "rows" },
    workersOf(options),
    (rows) => (all.push(...rows), meter(rows.length)),
  );
  return all;
}

/**
 * Node only. Writes a sweep to `sweep.csv` in a folder, in constant memory, and goes on from where the same call was stopped.
 * With `shard`, such as `[2, 8]`, it solves only that share and gives nothing; `mergeSweep` then writes the file.
 */
export function sweepToFolder<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  folder: string,
  options: SweepOptions<NoInfer<Variable>, NoInfer<Shock>, NoInfer<Parameter>> & {
    readonly shard?: readonly [index: number, count: number];
  },
): SweepSummary | undefined {
  requireOptions(options, [...SWEEP_OPTION_NAMES, "workers", "shard"], "sweepToFolder");
  const { shard, onProgress: progress } = options;
  if (
    shard !== undefined &&
    !(
      Array.isArray(shard) &&
      shard.length === 2 &&
      shard.every(Number.isSafeInteger) &&
      shard[0] >= 1 &&
      shard[0] <= shard[1]
    )
  )
    throw invalidArgument("shard", "[I, N], with I from 1 to N", shard);
  const part = sweepPart(model, planSweep(model, options as SweepOptions), {
    folder: requireString(folder, "The folder"),
    shard,
    workers: workersOf(options),
    progress,
  });
  if (shard) return undefined;
  const summary = joinSweep([part], folder);
  removePart(part);
  return summary;
}

/** Node only. Joins the shards in a folder into its `sweep.csv`, or says which is missing, unfinished or from other work. */
export function mergeSweep(folder: string): SweepSummary {
  const parts = gatherParts([requireString(folder, "The folder")]);
  if (parts[0].kind !== "sweep")
    throw new SaddlepathError("invalid-argument", `${folder} holds chains, which saddlepath merge joins.`);
  return joinSweep(parts as SweepPart[], folder);
}
