import { accessing, notOurs } from "./file-error.js";

/** What is used of Node's `fs`. The caller hands it over, since the runtime imports nothing of Node's. */
export interface FileSystem {
  lstatSync(path: string, options: { throwIfNoEntry: false }): { isFile(): boolean } | undefined;
  mkdirSync(path: string, options: { recursive: true }): unknown;
  readFileSync(path: string): Uint8Array;
  writeFileSync(path: string, data: Uint8Array, options: { flag: string }): void;
  renameSync(from: string, to: string): void;
  rmSync(path: string, options: { force: true }): void;
}

/** Lists the files that we wrote here, each with its checksum: CSV and MAT files have no room for a mark of ours. */
const RECORD_NAME = ".saddlepath";
const RECORD_HEADER = "saddlepath files, version 1";

/** FNV-1a, with the length. */
function checksum(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return `${bytes.length}:${(hash >>> 0).toString(16)}`;
}

/** A name from a model as the name of a plain file in the folder, on any system. */
export function safeFileName(name: string): string {
  const last = name.split(/[\\/]/).at(-1)!;
  return (
    last
      .replace(/[^\p{L}\p{N} ._+-]/gu, "_")
      .replace(/^[. ]+|[. ]+$/g, "")
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)\b/i, "_$1")
      .slice(0, 120) || "_"
  );
}

/** The folder of a run's files. It writes each atomically, and replaces only what it wrote and nobody has changed. */
export class OutputFolder {
  constructor(
    private readonly fs: FileSystem,
    private readonly folder: string,
  ) {}

  /** Returns the file's path. */
  write(name: string, content: string | Uint8Array): string {
    const path = this.pathOf(name);
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    return accessing("write", path, () => {
      this.fs.mkdirSync(this.folder, { recursive: true });
      const record = this.readRecord();
      const present = this.fs.lstatSync(path, { throwIfNoEntry: false });
      if (present && !(present.isFile() && checksum(this.fs.readFileSync(path)) === record.get(name)))
        throw notOurs(path);
      this.replace(path, bytes);
      record.set(name, checksum(bytes));
      const lines = [RECORD_HEADER, ...[...record].map(([file, sum]) => `${sum} ${file}`)];
      this.replace(this.pathOf(RECORD_NAME), new TextEncoder().encode(`${lines.join("\n")}\n`));
      return path;
    });
  }

  private pathOf(name: string): string {
    return `${this.folder.replace(/[\\/]$/, "")}/${name}`;
  }

  private readRecord(): Map<string, string> {
    const path = this.pathOf(RECORD_NAME);
    if (!this.fs.lstatSync(path, { throwIfNoEntry: false })) return new Map();
    const [header, ...lines] = new TextDecoder().decode(this.fs.readFileSync(path)).trimEnd().split(/\r?\n/);
    if (header !== RECORD_HEADER) throw notOurs(path);
    return new Map(lines.map((entry) => [entry.slice(entry.indexOf(" ") + 1), entry.slice(0, entry.indexOf(" "))]));
  }

  private replace(path: string, bytes: Uint8Array): void {
    const temporary = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
    try {
      this.fs.writeFileSync(temporary, bytes, { flag: "wx" });
      this.fs.renameSync(temporary, path);
    } finally {
      this.fs.rmSync(temporary, { force: true });
    }
  }
}
