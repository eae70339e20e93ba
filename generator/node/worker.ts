// The script of a worker thread.

import { evaluateBodies } from "../emit/evaluate.js";
import { type ChainPosting, chainWork } from "./chain-threads.js";
import { type SweepPosting, sweepWork } from "./sweep-threads.js";
import { serve, type Work } from "./threads.js";

serve((posting: ChainPosting | SweepPosting): Work<unknown> => {
  const { model } = evaluateBodies(posting.model);
  return "sweep" in posting ? sweepWork(model, posting.sweep) : chainWork(model, posting.job);
});
