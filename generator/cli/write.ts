import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { SaddlepathError } from "../../runtime/errors.js";
import { accessing } from "./file-error.js";
import { isFile } from "./read.js";

/** Enough of a file to tell who wrote it. */
const START_BYTES = 2000;

export function startOf(path: string): string {
  return accessing("read", path, () => readFileSync(path).subarray(0, START_BYTES).toString());
}

/** Refuses a path that holds something we did not write. `isOurs` judges the start of the file. */
export function requireOverwritable(path: string, isOurs: (start: string) => boolean): void {
  if (!isFile(path)) return;
  const start = startOf(path);
  if (start === "" || isOurs(start)) return;
  throw new SaddlepathError("file", `${path} exists, and saddlepath did not write it.`, {
    hint: "Move it away, or choose another place for the output.",
  });
}

/** Readers see the old file or the new one, never a part. A device or a pipe is written to directly. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  accessing("write", path, () => {
    if (existsSync(path) && !statSync(path).isFile()) return writeFileSync(path, content);
    mkdirSync(dirname(path), { recursive: true });
    const target = existsSync(path) ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(temporary, content);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
