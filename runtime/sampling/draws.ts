import type { FreeSpace } from "../optimize/free-space.js";
import { spaceOf } from "./chain.js";
import { FIELD, recordSize, type DrawStore, type Plan } from "./plan.js";

/** Draws are read so many at a time, so that memory does not grow with their number. */
const BLOCK = 4096;

export interface Draw {
  readonly x: Float64Array;
  readonly logDensity: number;
}

/** Finished chains, read back as the arguments themselves. */
export class Draws {
  readonly size: number;
  private readonly space: FreeSpace | undefined;

  /** Each chain has `length` draws, of which the first `dropped` do not count. */
  constructor(
    readonly store: DrawStore,
    readonly plan: Plan,
    readonly chains: number,
    readonly length: number,
    readonly dropped: number,
  ) {
    [this.size, this.space] = [plan.centre.length, spaceOf(plan)];
  }

  get kept(): number {
    return this.length - this.dropped;
  }

  /** The record is valid until the next one is asked for. */
  *records(chain: number, from = this.dropped): Generator<Float64Array> {
    const size = recordSize(this.plan);
    for (let first = from; first < this.length; first += BLOCK) {
      const block = this.store.read(chain, first, Math.min(BLOCK, this.length - first));
      for (let at = 0; at < block.length; at += size) yield block.subarray(at, at + size);
    }
  }

  drawOf(record: Float64Array): Draw {
    const position = record.subarray(FIELD.position);
    const logDensity = record[FIELD.logDensity] - (this.space?.logStretch(position) ?? 0);
    return { x: this.space?.leave(position) ?? position, logDensity };
  }

  /** The kept draws of all chains, each with the number of times that it stands in a row. */
  *distinct(): Generator<readonly [Draw, times: number]> {
    for (let chain = 0; chain < this.chains; chain++) {
      let [last, times] = [undefined as Float64Array | undefined, 0];
      for (const record of this.records(chain)) {
        if (last?.every((value, k) => k < FIELD.position || value === record[k])) times++;
        else {
          if (last) yield [this.drawOf(last), times];
          [last, times] = [record, 1];
        }
      }
      if (last) yield [this.drawOf(last), times];
    }
  }

  /** For some arguments, the kept draws, chain after chain. */
  columns(from: number, count: number): Float64Array[] {
    const columns = Array.from({ length: count }, () => new Float64Array(this.chains * this.kept));
    for (let chain = 0, row = 0; chain < this.chains; chain++) {
      for (const record of this.records(chain)) {
        const { x } = this.drawOf(record);
        for (let k = 0; k < count; k++) columns[k][row] = x[from + k];
        row++;
      }
    }
    return columns;
  }

  at(chain: number, draw: number): Draw {
    return this.drawOf(this.store.read(chain, draw, 1));
  }

  /** At most so many kept draws, evenly spaced over all chains. */
  spaced(most: number): Float64Array[] {
    const all = this.chains * this.kept;
    const count = Math.min(most, all);
    return Array.from({ length: count }, (_, k) => {
      const place = Math.floor(((k + 0.5) * all) / count);
      return this.at(Math.floor(place / this.kept), this.dropped + (place % this.kept)).x;
    });
  }
}
