// The script of a worker thread.

import { evaluateBodies } from "../emit/evaluate.js";
import { chainWork, type ChainPosting } from "./chain-threads.js";
import { serve } from "./threads.js";

serve(({ model, job }: ChainPosting) => chainWork(evaluateBodies(model).model, job));
