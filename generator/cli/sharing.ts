// The flags that split work among machines.

import type { Shard } from "../node/parts.js";
import { usageError, type Invocation } from "./arguments.js";

export function shardOf(call: Invocation): Shard | undefined {
  const text = call.text("shard");
  if (text === undefined) return undefined;
  const [, index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).map(Number);
  if (!(index >= 1 && index <= count)) throw usageError(`--shard takes I/N, with I from 1 to N, not "${text}".`);
  if (call.has("slurm")) throw usageError("--slurm makes its own shards, so it does not go with --shard.");
  if (call.text("seed") === "random") throw usageError("Every shard needs the same seed, so give --seed a number.");
  const late = (["json", "open"] as const).find((flag) => call.has(flag));
  if (late) throw usageError(`A shard has no results to show. Give --${late} to saddlepath merge.`);
  return [index, count];
}

/** Under Slurm, the machine's other cores belong to other jobs. */
export const workersOf = (call: Invocation): number | undefined =>
  call.integer("workers", 1) ?? (process.env.SLURM_JOB_ID ? Number(process.env.SLURM_CPUS_PER_TASK) || 1 : undefined);
