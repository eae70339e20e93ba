import { fileSystem } from "./built-ins.js";
import { accessing, notOurs } from "./file-error.js";
import { writeAtomically, type Content } from "./write.js";

/** Lists the files that we wrote here, each with its checksum: CSV and MAT files have no room for a mark of ours. */
const RECORD_NAME = ".saddlepath";
const RECORD_HEADER = "saddlepath files, version 1";

/** Large files are read in pieces of this many bytes. */
const PIECE = 1 << 20;

/** FNV-1a of a file, with its length. */
function checksum(path: string): string {
  const fs = fileSystem();
  const [file, bytes] = [fs.openSync(path, "r"), new Uint8Array(Math.min(PIECE, fs.statSync(path).size))];
  let [hash, length] = [0x811c9dc5, 0];
  try {
    for (let count; (count = fs.readSync(file, bytes)) > 0; length += count)
      for (let i = 0; i < count; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  } finally {
    fs.closeSync(file);
  }
  return `${length}:${(hash >>> 0).toString(16)}`;
}

/** The folder of a run's files. It writes each atomically, and replaces only what it wrote and nobody has changed. */
export class OutputFolder {
  constructor(private readonly folder: string) {}

  /** Returns the file's path. */
  write(name: string, content: Content): string {
    const path = this.pathOf(name);
    return accessing("write", path, () => {
      const record = this.readRecord();
      const present = fileSystem().lstatSync(path, { throwIfNoEntry: false });
      if (present && !(present.isFile() && checksum(path) === record.get(name))) throw notOurs(path);
      writeAtomically(path, content);
      record.set(name, checksum(path));
      const lines = [RECORD_HEADER, ...[...record].map(([file, sum]) => `${sum} ${file}`)];
      writeAtomically(this.pathOf(RECORD_NAME), `${lines.join("\n")}\n`);
      return path;
    });
  }

  private pathOf(name: string): string {
    return `${this.folder.replace(/[\\/]$/, "")}/${name}`;
  }

  private readRecord(): Map<string, string> {
    const path = this.pathOf(RECORD_NAME);
    if (!fileSystem().lstatSync(path, { throwIfNoEntry: false })) return new Map();
    const [header, ...lines] = new TextDecoder().decode(fileSystem().readFileSync(path)).trimEnd().split(/\r?\n/);
    if (header !== RECORD_HEADER) throw notOurs(path);
    return new Map(lines.map((entry) => [entry.slice(entry.indexOf(" ") + 1), entry.slice(0, entry.indexOf(" "))]));
  }
}
