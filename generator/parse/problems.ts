import { SaddlepathError, type Diagnostic, type ErrorCode } from "../../runtime/core/errors.js";
import { SourceSet } from "./attached.js";
import type { Source } from "./source.js";

/** Past this many, further errors are mostly echoes of the first ones. */
const MOST_ERRORS = 20;

/** Collects what a stage finds, so that it can finish before it stops. Places are offsets into the source. */
export class Problems {
  readonly source: SourceSet;
  private errors = 0;
  private readonly seen = new Set<string>();

  /** `diagnostics` are those of earlier stages; this one's are added to them. */
  constructor(
    source: Source,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    this.source = new SourceSet(source);
  }

  error(code: ErrorCode, message: string, at: number | undefined, hint?: string): void {
    if (this.add("error", code, message, at, hint) && ++this.errors >= MOST_ERRORS) this.stopIfAny();
  }

  /** An error after which the stage cannot go on. */
  fatal(code: ErrorCode, message: string, at: number | undefined, hint?: string): never {
    this.add("error", code, message, at, hint);
    throw this.failure();
  }

  warning(code: string, message: string, at: number | undefined, hint?: string): void {
    this.add("warning", code, message, at, hint);
  }

  note(code: string, message: string, at: number | undefined, hint?: string): void {
    this.add("note", code, message, at, hint);
  }

  stopIfAny(): void {
    if (this.errors > 0) throw this.failure();
  }

  private add(severity: Diagnostic["severity"], code: string, message: string, at?: number, hint?: string): boolean {
    const position = at === undefined ? undefined : this.source.locate(at);
    const key = `${position?.file} ${position?.line} ${message}`;
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    this.diagnostics.push(this.source.complete({ severity, code, message, ...position, hint }));
    return true;
  }

  private failure(): SaddlepathError {
    const first = this.diagnostics.find(({ severity }) => severity === "error")!;
    return new SaddlepathError(first.code as ErrorCode, first.message, { diagnostics: this.diagnostics });
  }
}

/** Runs a stage that knows positions but not the source, and adds the file and the line's text to its failure. */
export function completing<Result>(source: Source, stage: () => Result): Result {
  try {
    return stage();
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    throw new SaddlepathError(error.code, error.message, {
      diagnostics: error.diagnostics.map((found) => source.complete(found)),
    });
  }
}
