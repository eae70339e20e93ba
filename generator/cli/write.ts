import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { accessing, notOurs } from "../../runtime/report/file-error.js";
import { isFile } from "./read.js";

/** Enough of a file to tell who wrote it. */
const START_BYTES = 2000;

export function startOf(path: string): string {
  return accessing("read", path, () => {
    const [file, start] = [openSync(path, "r"), Buffer.alloc(START_BYTES)];
    try {
      return start.toString("utf8", 0, readSync(file, start));
    } finally {
      closeSync(file);
    }
  });
}

/** Refuses a path that holds something we did not write. `isOurs` judges the start of the file. */
export function requireOverwritable(path: string, isOurs: (start: string) => boolean): void {
  if (!isFile(path)) return;
  const start = startOf(path);
  if (start === "" || isOurs(start)) return;
  throw notOurs(path);
}

type Content = string | Uint8Array | Generator<string>;

function writeContent(path: string, content: Content): void {
  const file = openSync(path, "w");
  try {
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
      writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

/** Readers see the old file or the new one, never a part. A device or a pipe is written to directly. */
export function writeAtomically(path: string, content: Content): void {
  accessing("write", path, () => {
    if (existsSync(path) && !statSync(path).isFile()) return writeContent(path, content);
    mkdirSync(dirname(path), { recursive: true });
    const target = existsSync(path) ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.tmp`;
    try {
      writeContent(temporary, content);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
