import type { Diagnostic } from "../../runtime/core/errors.js";
import type { Position } from "../../runtime/core/model.js";
import { lastAtOrBelow, type Source, type SourceFile } from "./source.js";

/** A model's text with its companion files after it, so that one offset names a place in any of them. */
export class SourceSet implements Source {
  readonly file: string;
  readonly text: string;
  private readonly starts: number[] = [];
  private readonly attached: { readonly source: SourceFile; readonly name: string }[] = [];
  private end: number;

  constructor(private readonly main: Source) {
    [this.file, this.text, this.end] = [main.file, main.text, main.text.length + 1];
  }

  /** Returns the offset at which the file starts. Positions call it `name`. */
  attach(source: SourceFile, name: string): number {
    this.starts.push(this.end);
    this.attached.push({ source, name });
    this.end += source.text.length + 1;
    return this.starts.at(-1)!;
  }

  locate(offset: number): Position {
    if (offset <= this.text.length) return this.main.locate(offset);
    const index = lastAtOrBelow(this.starts, offset);
    const { source, name } = this.attached[index];
    return { file: name, ...source.locate(offset - this.starts[index]) };
  }

  complete(diagnostic: Diagnostic): Diagnostic {
    const own = this.attached.find(({ source, name }) => diagnostic.file === name || diagnostic.file === source.file);
    return (own?.source ?? this.main).complete(diagnostic);
  }
}
