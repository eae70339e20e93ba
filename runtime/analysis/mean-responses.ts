import type { Progress } from "../core/progress.js";
import { copyOf, dense, transposeInto, type Dense } from "../linalg/matrix.js";
import type { Innovations } from "./innovations.js";
import { explosion, type Law } from "./law.js";
import { newSeries, requireRoom } from "./series.js";

/** Runs taken at once: enough to pay for a matrix product. */
const BATCH = 64;
/** Periods between chained runs, so that their starting states are not much alike. */
const CHAINED_GAP = 50;

export interface ResponseRequest {
  readonly periods: number;
  readonly replications: number;
  /** Periods from `initial` to the impulse, so that runs start from states as the economy visits them. */
  readonly drop: number;
  /** Later runs go on from where earlier ones ended, so that only the first ones need the `drop` periods. */
  readonly chained?: boolean;
  readonly initial: Float64Array;
  readonly innovations: Innovations;
  readonly progress?: Progress;
}

/**
 * For each column of `impulses`, and each variable: the mean over runs of the difference between two paths with the
 * same draws, of which one also gets the impulse.
 */
export function meanResponses(law: Law, impulses: Dense, request: ResponseRequest): Float64Array[][] {
  const { periods, replications, drop, innovations, progress } = request;
  const { variableCount, shockCount } = law;
  requireRoom(impulses.cols * variableCount, periods, "periods");
  requireRoom(replications, drop + periods, "periods");
  const responses = Array.from({ length: impulses.cols }, () => newSeries(variableCount, periods));
  const start = law.stateAt(request.initial);
  let ended: Dense | undefined;

  for (let done = 0; done < replications && impulses.cols > 0; done += BATCH) {
    const runs = Math.min(BATCH, replications - done);
    const [draws, shocks] = [dense(runs, shockCount), dense(shockCount, runs)];
    const [baseline, levels] = [dense(variableCount, runs), dense(variableCount, runs)];
    const states = dense(start.length, runs);
    start.forEach((value, i) => {
      for (let run = 0; run < runs; run++)
        states.data[i * runs + run] = ended ? ended.data[i * ended.cols + run] : value;
    });
    const first = ended ? -Math.min(drop, CHAINED_GAP) : -drop;
    if (request.chained) ended = states;
    let shocked: Dense[] = [];

    for (let t = first; t < periods; t++) {
      progress?.("Impulse responses", (done + (runs * Math.max(0, t)) / periods) / replications);
      const step = (from: Dense, by: Dense, into?: Dense): void => {
        if (law.step(from, by, into)) return;
        throw explosion(
          law,
          t < 0 ? `period ${drop + t + 1} of the ${drop} before an impulse` : `period ${t + 1} of an impulse response`,
        );
      };
      innovations(draws);
      transposeInto(shocks, draws);
      if (t === 0) shocked = responses.map(() => copyOf(states));
      step(states, shocks, t < 0 ? undefined : baseline);
      shocked.forEach((own, j) => {
        const withImpulse = (value: number, k: number): number =>
          value + impulses.data[Math.floor(k / runs) * impulses.cols + j];
        step(own, t === 0 ? dense(shockCount, runs, shocks.data.map(withImpulse)) : shocks, levels);
        for (let i = 0; i < variableCount; i++) {
          let total = 0;
          for (let k = i * runs; k < (i + 1) * runs; k++) total += levels.data[k] - baseline.data[k];
          responses[j][i][t] += total / replications;
        }
      });
    }
  }
  return responses;
}
