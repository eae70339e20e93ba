// Draws on disk: run.json describes them, and each chain is a file that only grows. A record is its numbers as
// little-endian doubles, and one more that checks them, so whatever a kill or a full disk left half written is seen.

import { SaddlepathError } from "../../runtime/core/errors.js";
import { openSaved } from "../../runtime/core/saved.js";
import { DRAWS_FORMAT, type DrawArchive, type StoredRun } from "../../runtime/estimation/stored-run.js";
import { recordSize } from "../../runtime/sampling/plan.js";
import { fileSystem, paths } from "./built-ins.js";
import { accessing, notOurs } from "./file-error.js";
import { isFile, requireOverwritable, writeAtomically } from "./write.js";

const DESCRIPTION = "run.json";
export const CHAIN_FILE = /^chain-\d+\.bin$/;
/** Records are checked so many at a time. */
const BLOCK = 4096;

/** FNV-1a over the record's words and its number; never 0, which is what a hole in a file reads as. */
function checkOf(words: Int32Array, from: number, count: number, draw: number): number {
  let hash = 0x811c9dc5 ^ draw;
  for (let i = from; i < from + count; i++) hash = Math.imul(hash ^ words[i], 0x01000193) ^ (hash >>> 15);
  return (hash >>> 0) + 1;
}

export class DrawFiles implements DrawArchive {
  private size = 0;
  private counts: number[] = [];
  private readonly description: string;

  constructor(readonly place: string) {
    this.description = paths().join(place, DESCRIPTION);
  }

  stored(): StoredRun | undefined {
    const { description } = this;
    if (!isFile(description)) return undefined;
    const text = accessing("read", description, () => fileSystem().readFileSync(description, "utf8"));
    try {
      return openSaved(text, DRAWS_FORMAT, (run: StoredRun) =>
        run.plan.root.length === run.names.length ** 2 && run.digests && run.footing.anchor && run.draws > 0
          ? run
          : undefined,
      );
    } catch (error) {
      const [{ message, hint }] = (error as SaddlepathError).diagnostics;
      throw new SaddlepathError(
        "file",
        message.replace("This", () => description),
        { hint },
      );
    }
  }

  open(run: StoredRun, keepsDraws: boolean): void {
    const { place, description } = this;
    const fs = fileSystem();
    requireOverwritable(description, (start) => start.includes(DRAWS_FORMAT.format));
    accessing("write", place, () => {
      const old = fs.existsSync(place) ? fs.readdirSync(place).filter((name) => CHAIN_FILE.test(name)) : [];
      if (old.length > 0 && !isFile(description)) throw notOurs(paths().join(place, old[0]));
      // The old chains go first, so that they never stand beside the new description.
      if (!keepsDraws) for (const name of old) fs.rmSync(paths().join(place, name));
    });
    writeAtomically(description, `${JSON.stringify(run)}\n`);
    this.survey(run);
  }

  /** Counts the draws that are there, and changes nothing. */
  survey(run: StoredRun): void {
    this.size = recordSize(run.plan);
    this.counts = Array.from({ length: run.chains }, (_, chain) => this.#soundRecords(chain));
  }

  count(chain: number): number {
    return this.counts[chain];
  }

  append(chain: number, records: Float64Array): void {
    const { size, counts } = this;
    const count = records.length / size;
    const stored = new Float64Array(count * (size + 1));
    const words = new Int32Array(stored.buffer);
    for (let k = 0; k < count; k++) {
      stored.set(records.subarray(k * size, (k + 1) * size), k * (size + 1));
      stored[k * (size + 1) + size] = checkOf(words, 2 * k * (size + 1), 2 * size, counts[chain] + k);
    }
    const fs = fileSystem();
    const bytes = new Uint8Array(stored.buffer);
    try {
      this.#using("write", chain, (file) => {
        // By position, so that a torn end is written over.
        const start = 8 * counts[chain] * (size + 1);
        for (let done = 0; done < bytes.length;)
          done += fs.writeSync(file, bytes, done, bytes.length - done, start + done);
      });
    } catch (error) {
      throw new SaddlepathError("file", (error as Error).message, {
        hint: "The draws so far are kept, and --resume goes on from them.",
      });
    }
    counts[chain] += count;
  }

  read(chain: number, from: number, count: number): Float64Array {
    const { size } = this;
    const stored = this.#readStored(chain, from, count);
    const words = new Int32Array(stored.buffer);
    const records = new Float64Array(count * size);
    for (let k = 0; k < count; k++) {
      if (!this.#isSound(stored, words, k, from))
        throw new SaddlepathError("file", `${this.#pathOf(chain)} has changed while it was in use.`, {
          hint: "Give each run its own folder, with --out.",
        });
      records.set(stored.subarray(k * (size + 1), k * (size + 1) + size), k * size);
    }
    return records;
  }

  #isSound(stored: Float64Array, words: Int32Array, k: number, first: number): boolean {
    const { size } = this;
    return stored[k * (size + 1) + size] === checkOf(words, 2 * k * (size + 1), 2 * size, first + k);
  }

  #soundRecords(chain: number): number {
    for (let first = 0; isFile(this.#pathOf(chain)); first += BLOCK) {
      const stored = this.#readStored(chain, first, BLOCK);
      const words = new Int32Array(stored.buffer);
      for (let k = 0; k < BLOCK; k++) if (!this.#isSound(stored, words, k, first)) return first + k;
    }
    return 0;
  }

  /** Zeros past the end. */
  #readStored(chain: number, from: number, count: number): Float64Array {
    const stored = new Float64Array(count * (this.size + 1));
    if (count > 0)
      this.#using("read", chain, (file) =>
        fileSystem().readSync(file, stored, 0, stored.byteLength, 8 * from * (this.size + 1)),
      );
    return stored;
  }

  #pathOf(chain: number): string {
    return paths().join(this.place, `chain-${chain + 1}.bin`);
  }

  #using(verb: "read" | "write", chain: number, use: (file: number) => void): void {
    const fs = fileSystem();
    const { O_RDONLY, O_WRONLY, O_CREAT } = fs.constants;
    accessing(verb, this.#pathOf(chain), () => {
      const file = fs.openSync(this.#pathOf(chain), verb === "read" ? O_RDONLY : O_WRONLY | O_CREAT);
      try {
        use(file);
      } finally {
        fs.closeSync(file);
      }
    });
  }
}
