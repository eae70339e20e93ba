// The time of an effective draw of the quantity that mixes worst, by NUTS and by the tuned random walk, burn-in included.
import { findMode, sample } from "saddlepath/estimation";
import { posteriorOf, timed } from "../posterior.js";

export const title = () => "NUTS : random walk";

async function timeOfEffectiveDraw(row, sampler) {
  const posterior = await posteriorOf(row);
  const mode = findMode(posterior, { restarts: 0 });
  const [time, { effectiveSize }] = timed(() =>
    sample(posterior, { mode, sampler, draws: row[sampler], drop: 0.25, scale: 0 }),
  );
  return time / Math.min(...Object.values(effectiveSize));
}

export const ours = (row) => timeOfEffectiveDraw(row, "nuts");
export const baseline = (row) => timeOfEffectiveDraw(row, "metropolis");
