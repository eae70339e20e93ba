import type { Model } from "../../runtime/core/model.js";
import type { SweepPlan } from "../../runtime/sweep/plan.js";
import { PointSolver, type SweepRow } from "../../runtime/sweep/point-solver.js";
import { lineOf } from "../../runtime/sweep/rows.js";
import { portableModel, type PortableModel } from "../emit/portable.js";
import { shareWork, type Work } from "./threads.js";

/** A task has up to so many points, which makes its message cheap beside them; and fewer if there would be too few tasks to share evenly. */
const [MOST_POINTS, FEWEST_TASKS] = [32, 500];

interface Forms {
  readonly rows: SweepRow;
  readonly lines: string;
}

interface SweepJob<Form extends keyof Forms = keyof Forms> {
  readonly plan: SweepPlan;
  readonly from: number;
  /** The first point that is left out. */
  readonly to: number;
  readonly form: Form;
}

export interface SweepPosting {
  readonly model: PortableModel;
  readonly sweep: SweepJob;
}

type Batch = readonly [task: number, rows: Forms[keyof Forms][]];

const sizeOf = ({ from, to }: SweepJob): number =>
  Math.max(1, Math.min(MOST_POINTS, Math.floor((to - from) / FEWEST_TASKS)));

export const sweepWork =
  (model: Model, job: SweepJob): Work<Batch> =>
  (claim, send) => {
    const [solver, size] = [new PointSolver(model, job.plan), sizeOf(job)];
    for (let task = claim(), first; (first = job.from + task * size) < job.to; task = claim()) {
      const rows = Array.from({ length: Math.min(size, job.to - first) }, (_, k) => solver.rowAt(first + k));
      send([task, job.form === "lines" ? rows.map(lineOf) : rows]);
    }
  };

/** Hands over the rows in order. Only a model that was compiled in memory can be sent to a worker. */
export function sweepOnThreads<Form extends keyof Forms>(
  model: Model,
  job: SweepJob<Form>,
  workers: number | undefined,
  hand: (rows: Forms[Form][]) => void,
): void {
  const portable = portableModel(model);
  const early = new Map<number, Batch[1]>();
  let next = 0;
  shareWork<Batch>({
    tasks: Math.ceil((job.to - job.from) / sizeOf(job)),
    workers: portable ? workers : 1,
    job: (): SweepPosting => ({ model: portable!, sweep: job }),
    work: sweepWork(model, job),
    receive(batch) {
      for (early.set(...batch); early.has(next); early.delete(next++)) hand(early.get(next) as Forms[Form][]);
    },
  });
}
