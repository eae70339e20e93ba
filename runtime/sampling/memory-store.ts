import { requireRoom } from "../analysis/series.js";
import type { DrawStore } from "./plan.js";

export class MemoryStore implements DrawStore {
  private chains: { readonly records: Float64Array; count: number }[] = [];
  private size = 0;

  makeRoom(chains: number, draws: number, size: number, keepsDraws = false): void {
    requireRoom(chains * size, draws, "draws");
    this.size = size;
    this.chains = Array.from({ length: chains }, (_, chain) => {
      const old = keepsDraws ? this.chains[chain] : undefined;
      const records = new Float64Array(draws * size);
      if (old) records.set(old.records);
      return { records, count: old?.count ?? 0 };
    });
  }

  count(chain: number): number {
    return this.chains[chain].count;
  }

  append(chain: number, records: Float64Array): void {
    const own = this.chains[chain];
    own.records.set(records, own.count * this.size);
    own.count += records.length / this.size;
  }

  read(chain: number, from: number, count: number): Float64Array {
    return this.chains[chain].records.slice(from * this.size, (from + count) * this.size);
  }
}
