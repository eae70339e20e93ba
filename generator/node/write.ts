import { isGenerated } from "../emit/header.js";
import { fileSystem, paths } from "./built-ins.js";
import { accessing, notOurs } from "./file-error.js";

export function isFile(path: string): boolean {
  try {
    return fileSystem().statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Enough of a file to tell who wrote it. */
const START_BYTES = 2000;

export function startOf(path: string): string {
  const fs = fileSystem();
  return accessing("read", path, () => {
    const [file, start] = [fs.openSync(path, "r"), Buffer.alloc(START_BYTES)];
    try {
      return start.toString("utf8", 0, fs.readSync(file, start));
    } finally {
      fs.closeSync(file);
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

export type Content = string | Uint8Array | Generator<string>;

function writeContent(path: string, content: Content, flags: string): void {
  const fs = fileSystem();
  const file = fs.openSync(path, flags);
  try {
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
      fs.writeFileSync(file, piece);
  } finally {
    fs.closeSync(file);
  }
}

/** Readers see the old file or the new one, never a part. A device or a pipe is written to directly. */
export function writeAtomically(path: string, content: Content): void {
  const fs = fileSystem();
  accessing("write", path, () => {
    if (fs.existsSync(path) && !fs.statSync(path).isFile()) return writeContent(path, content, "w");
    fs.mkdirSync(paths().dirname(path), { recursive: true });
    const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
    const temporary = `${target}.${Math.random().toString(36).slice(2)}.tmp`;
    try {
      writeContent(temporary, content, "wx");
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

/** For a file whose first lines carry our mark. One that would not change is left alone, so that watchers stay quiet. */
export function writeMarked(path: string, text: string): void {
  requireOverwritable(path, isGenerated);
  const bytes = Buffer.from(text);
  if (!isFile(path) || !fileSystem().readFileSync(path).equals(bytes)) writeAtomically(path, bytes);
}
