import { SaddlepathError } from "../core/errors.js";
import { dense } from "../linalg/matrix.js";
import { applyTo } from "../linalg/multiply.js";
import { FreeSpace } from "../optimize/free-space.js";
import { reflected, type Region } from "../optimize/objective.js";
import { Metropolis } from "./metropolis.js";
import { Nuts } from "./nuts.js";
import { FIELD, recordSize, type DrawStore, type Plan, type Target } from "./plan.js";
import { Randomness } from "./randomness.js";
import type { Sampler } from "./sampler.js";

/** Each start with no density is followed by one this much nearer to the centre. */
const NARROWING = 0.95;
const MOST_STARTS = 400;
/** Draws are handed over after so many milliseconds, so a kill loses little. It has no effect on their values. */
const BATCH_TIME = 100;
const LARGEST_BATCH = 4096;

const regionOf = ({ lower, upper, scales }: Plan): Region => ({
  lower: lower.map((end) => end ?? -Infinity),
  upper: upper.map((end) => end ?? Infinity),
  scales,
});

/** The coordinates of a plan's records, where those are not the arguments themselves. */
export const spaceOf = (plan: Plan): FreeSpace | undefined =>
  plan.isFree ? new FreeSpace(regionOf(plan), plan.centre) : undefined;

/** What a chain must know to go on. It is plain data. */
export interface ChainTask {
  readonly chain: number;
  readonly done: number;
  readonly draws: number;
  /** The records that the sampler has learnt from, and the last one. */
  readonly learnt: Float64Array;
  readonly last: Float64Array;
}

export function taskOf(store: DrawStore, plan: Plan, chain: number, draws: number): ChainTask {
  const done = store.count(chain);
  const learnt = store.read(chain, 0, Math.min(done, plan.tuning));
  return { chain, done, draws, learnt, last: store.read(chain, Math.max(0, done - 1), Math.min(1, done)) };
}

function begin(sampler: Sampler, plan: Plan, random: Randomness, record: Float64Array): void {
  const n = plan.centre.length;
  const [root, draw] = [dense(n, n, Float64Array.from(plan.root)), new Float64Array(n)];
  for (let attempt = 0, spread = plan.spread; attempt < MOST_STARTS; attempt++, spread *= NARROWING) {
    random.fill(draw);
    const x = applyTo(new Float64Array(n), root, draw).map((move, k) => plan.centre[k] + spread * move);
    sampler.begin(reflected(x, regionOf(plan)), record);
    if (record[FIELD.logDensity] > -Infinity) return;
  }
  throw new SaddlepathError("no-convergence", "No point around the first values has a density, so no chain can start.");
}

/** Makes the draws that a chain still lacks, and hands them over in batches. */
export function runChain(target: Target, plan: Plan, task: ChainTask, hand: (records: Float64Array) => void): void {
  const size = recordSize(plan);
  const space = spaceOf(plan);
  const sampler: Sampler =
    plan.sampler === "nuts" ? new Nuts(target, plan, space!) : new Metropolis(target, plan, space);
  const random = new Randomness(plan.seed, task.chain);
  const [record, batch] = [new Float64Array(size), new Float64Array(LARGEST_BATCH * size)];
  for (let draw = 0; draw * size < task.learnt.length; draw++)
    sampler.learn(draw, task.learnt.subarray(draw * size, (draw + 1) * size));
  if (task.done > 0) record.set(task.last);
  else begin(sampler, plan, random, record);
  for (let draw = task.done; draw < task.draws;) {
    const [first, end] = [draw, Date.now() + BATCH_TIME];
    do {
      random.turnTo(draw);
      sampler.advance(record, random);
      if (draw < plan.tuning) sampler.learn(draw, record);
      batch.set(record, (draw++ - first) * size);
    } while (draw < task.draws && draw - first < LARGEST_BATCH && Date.now() < end);
    hand(batch.slice(0, (draw - first) * size));
  }
}
