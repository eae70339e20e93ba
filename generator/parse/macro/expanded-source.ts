import type { Diagnostic } from "../../../runtime/core/errors.js";
import type { Position } from "../../../runtime/core/model.js";
import { lastAtOrBelow, type Source, type SourceFile } from "../source.js";

/** The text that macros expand to, which remembers where each piece of it was written. */
export class ExpandedSource implements Source {
  readonly file: string;
  text = "";
  /** For each piece: its offset here, its file, and its offset there. A computed piece has one place for all of it. */
  private readonly starts = [0];
  private readonly files: SourceFile[];
  private readonly origins = [0];
  private readonly computed = [false];
  /** Positions name an included file as the `@#include` did, so that generated code does not depend on the machine. */
  private readonly included = new Map<string, SourceFile>();
  private readonly shortNames = new Map<SourceFile, string>();

  constructor(private readonly main: SourceFile) {
    this.file = main.file;
    this.files = [main];
  }

  register(file: SourceFile, written: string): void {
    const name = this.included.has(written) ? file.file : written;
    this.included.set(name, file).set(file.file, file);
    this.shortNames.set(file, name);
  }

  append(text: string, file: SourceFile, origin: number, computed: boolean): void {
    this.starts.push(this.text.length);
    this.files.push(file);
    this.origins.push(origin);
    this.computed.push(computed);
    this.text += text;
  }

  locate(offset: number): Position {
    const piece = lastAtOrBelow(this.starts, offset);
    const file = this.files[piece];
    const position = file.locate(this.origins[piece] + (this.computed[piece] ? 0 : offset - this.starts[piece]));
    return file === this.main ? position : { file: this.shortNames.get(file), ...position };
  }

  complete(diagnostic: Diagnostic): Diagnostic {
    return (this.included.get(diagnostic.file ?? "") ?? this.main).complete(diagnostic);
  }
}
