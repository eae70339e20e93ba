import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { PathsRead } from "./read.js";

/** Polling sees an editor's save-by-rename, which watching the file itself does not. */
const INTERVAL_MS = 150;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return "none";
  }
}

/** Each path is stamped before it is read, so that a save during a long run is not missed. */
export class WatchedFiles implements PathsRead {
  private readonly stamps = new Map<string, string>();

  add(path: string): void {
    if (!this.stamps.has(resolve(path))) this.stamps.set(resolve(path), stampOf(path));
  }

  /** Takes a file as it now is, since we wrote it ourselves. */
  accept(path: string): void {
    if (this.stamps.has(resolve(path))) this.stamps.set(resolve(path), stampOf(path));
  }

  /** Waits until a file differs, and then until a save in several steps is over. */
  async change(): Promise<void> {
    const now = (): string => [...this.stamps.keys()].map(stampOf).join();
    const read = [...this.stamps.values()].join();
    for (let [before, seen] = [read, read]; seen === read || seen !== before; [before, seen] = [seen, now()])
      await new Promise((resume) => setTimeout(resume, INTERVAL_MS));
  }
}
