// The chains of an estimation's shards, as one archive.

import { SaddlepathError } from "../../runtime/core/errors.js";
import type { StoredRun } from "../../runtime/estimation/stored-run.js";
import { DrawFiles } from "./draw-files.js";
import { RUN_AGAIN, nameOfShard, partsAre, type FoundPart, type Shard } from "./parts.js";

/** Records are copied so many at a time. */
const BLOCK = 4096;

export const isChainOf = ([index, count]: Shard, chain: number): boolean => chain % count === index - 1;

export class MergedDraws extends DrawFiles {
  private readonly sources: readonly DrawFiles[];
  private readonly run: StoredRun;
  private isCopied = false;

  /** Throws if a part is not finished. */
  constructor(place: string, parts: readonly FoundPart[]) {
    super(place);
    this.sources = parts.map((part) => new DrawFiles(part.place));
    const runs = this.sources.map((source) => source.stored());
    const lacks = parts.map(({ shard }, k) => {
      const [run, source] = [runs[k], this.sources[k]];
      if (!run) return "has no draws";
      source.survey(run);
      const chain = [...Array(run.chains).keys()].find((own) => isChainOf(shard, own) && source.count(own) < run.draws);
      return chain !== undefined && `has ${source.count(chain)} of the ${run.draws} draws of chain ${chain + 1}`;
    });
    const short = parts.filter((_, k) => lacks[k]).map(({ shard }) => shard);
    if (short.length > 0)
      throw new SaddlepathError(
        "file",
        `${partsAre(short)} not finished: ${nameOfShard(short[0])} ${lacks.find(Boolean)}.`,
        { hint: RUN_AGAIN },
      );
    const traits = runs.map((run) =>
      JSON.stringify([run!.digests, run!.draws, run!.chains, run!.plan.tuning, run!.plan.isFree]),
    );
    const strangers = parts.filter((_, k) => traits[k] !== traits[0]).map(({ shard }) => shard);
    if (strangers.length > 0)
      throw new SaddlepathError(
        "invalid-value",
        `${partsAre(strangers)} from other chains than part ${nameOfShard(parts[0].shard)}.`,
        { hint: "Remove those parts, and run their shards again." },
      );
    this.run = runs[0]!;
  }

  override stored(): StoredRun {
    return this.run;
  }

  /** The estimation opens its archive only once it has found the draws to be its own. */
  override open(run: StoredRun, keepsDraws: boolean): void {
    if (this.isCopied) return super.open(run, keepsDraws);
    super.open(run, false);
    for (let chain = 0; chain < run.chains; chain++) {
      const source = this.sources[chain % this.sources.length];
      for (let from = 0; from < run.draws; from += BLOCK)
        this.append(chain, source.read(chain, from, Math.min(BLOCK, run.draws - from)));
    }
    this.isCopied = true;
  }
}
