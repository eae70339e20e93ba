// The time of a draw, with two chains on two threads and with one chain.
import { findMode, sample } from "saddlepath/estimation";
import { posteriorOf, timed } from "../posterior.js";

export const title = () => "a draw, 2 : 1 threads";

async function timeOfDraw(row, chains) {
  const posterior = await posteriorOf(row);
  const mode = findMode(posterior, { restarts: 0 });
  return (
    timed(() => sample(posterior, { mode, chains, workers: chains, draws: row.draws, scale: 0 }))[0] /
    (chains * row.draws)
  );
}

export const ours = (row) => timeOfDraw(row, 2);
export const baseline = (row) => timeOfDraw(row, 1);
