// The rows of a part of a sweep, in a file that only grows. Each line starts with a check of its text and its number,
// so whatever a kill or a full disk left half written is seen.

import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { accessing } from "./file-error.js";
import { isFile } from "./write.js";

const CHECK_LENGTH = 9;
const PIECE = 1 << 16;

/** FNV-1a, in hexadecimal, and a space. */
function checkOf(line: string, row: number): string {
  let hash = 0x811c9dc5 ^ row;
  for (let i = 0; i < line.length; i++) hash = Math.imul(hash ^ line.charCodeAt(i), 0x01000193);
  return `${(hash >>> 0).toString(16).padStart(CHECK_LENGTH - 1, "0")} `;
}

/** The lines up to the first that is not whole, each with its newline. */
export function* soundLines(path: string): Generator<string> {
  if (!isFile(path)) return;
  const [file, bytes, decoder] = [
    accessing("read", path, () => openSync(path, "r")),
    new Uint8Array(PIECE),
    new TextDecoder(),
  ];
  try {
    for (let rest = "", row = 0, count; (count = accessing("read", path, () => readSync(file, bytes))) > 0;) {
      const pieces = (rest + decoder.decode(bytes.subarray(0, count), { stream: true })).split("\n");
      rest = pieces.pop()!;
      for (const piece of pieces) {
        const line = `${piece.slice(CHECK_LENGTH)}\n`;
        if (!piece.startsWith(checkOf(line, row++))) return;
        yield line;
      }
    }
  } finally {
    closeSync(file);
  }
}

export class RowFile {
  count = 0;
  last: string | undefined;
  private size = 0;

  constructor(private readonly path: string) {
    for (const line of soundLines(path))
      [this.count, this.last, this.size] = [this.count + 1, line, this.size + CHECK_LENGTH + Buffer.byteLength(line)];
  }

  /** By position, so that a torn end is written over, and two runs of one shard write the same bytes. */
  append(lines: readonly string[]): void {
    const { path } = this;
    const bytes = Buffer.from(lines.map((line, k) => checkOf(line, this.count + k) + line).join(""));
    try {
      accessing("write", path, () => {
        const file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
        try {
          for (let done = 0; done < bytes.length;)
            done += writeSync(file, bytes, done, bytes.length - done, this.size + done);
        } finally {
          closeSync(file);
        }
      });
    } catch (error) {
      throw new SaddlepathError("file", (error as Error).message, {
        hint: "The rows so far are kept, and the same command goes on from them.",
      });
    }
    [this.count, this.size] = [this.count + lines.length, this.size + bytes.length];
  }
}
