import type { Model } from "../../runtime/core/model.js";
import { workOn, type ChainJob, type ChainRunner } from "../../runtime/estimation/chains.js";
import { portableModel, type PortableModel } from "../emit/portable.js";
import { shareWork, type Work } from "./threads.js";

type Batch = readonly [chain: number, records: Float64Array];

export interface ChainPosting {
  readonly model: PortableModel;
  readonly job: ChainJob;
}

export const chainWork =
  (model: Model, job: ChainJob): Work<Batch> =>
  (claim, send) =>
    workOn(model, job, claim, (chain, records) => send([chain, records]));

/** Only a model that was compiled in memory can be sent to a worker; any other runs in this thread. */
export const chainsOnThreads =
  (workers: number | undefined): ChainRunner =>
  (model, job, hand) => {
    const portable = portableModel(model);
    shareWork<Batch>({
      tasks: job.tasks.length,
      workers: portable ? workers : 1,
      job: (): ChainPosting => ({ model: portable!, job }),
      work: chainWork(model, job),
      receive: (batch) => hand(...batch),
    });
  };
