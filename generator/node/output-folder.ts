import { fileSystem } from "./built-ins.js";
import { accessing, notOurs } from "./file-error.js";
import { type Content, isFile, writeAtomically } from "./write.js";

/** Lists the files that we wrote here, each with its checksum: CSV and MAT files have no room for a mark of ours. */
const RECORD_NAME = ".saddlepath";
const RECORD_HEADER = "saddlepath files, version 1";
/** In place of a checksum while a file is written, so that it is still known as ours after a kill. */
const UNFINISHED = "unfinished";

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

  /** The paths of the files that we wrote here. */
  get written(): string[] {
    try {
      return [...this.readRecord().keys()].map((name) => this.pathOf(name));
    } catch {
      // A record that cannot be read is not ours.
      return [];
    }
  }

  requireOurs(name: string): void {
    const path = this.pathOf(name);
    accessing("write", path, () => {
      const [present, sum] = [fileSystem().lstatSync(path, { throwIfNoEntry: false }), this.readRecord().get(name)];
      if (present && !(present.isFile() && (sum === UNFINISHED || checksum(path) === sum))) throw notOurs(path);
    });
  }

  /** Returns the file's path. */
  write(name: string, content: Content): string {
    const path = this.pathOf(name);
    this.requireOurs(name);
    accessing("write", path, () => {
      this.record(name, UNFINISHED);
      try {
        writeAtomically(path, content);
      } finally {
        this.record(name, isFile(path) ? checksum(path) : undefined);
      }
    });
    return path;
  }

  private record(name: string, sum: string | undefined): void {
    const lines = [...new Map<string, string | undefined>(this.readRecord()).set(name, sum)].flatMap(([file, own]) =>
      own ? [`${own} ${file}`] : [],
    );
    writeAtomically(this.pathOf(RECORD_NAME), `${[RECORD_HEADER, ...lines].join("\n")}\n`);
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
