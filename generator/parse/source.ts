import type { Diagnostic } from "../../runtime/core/errors.js";
import type { Position } from "../../runtime/core/model.js";
import { normalize, readAsMeant } from "./decode.js";

/** The text that the parser reads, and the way back from an offset in it to the place that the user wrote. */
export interface Source {
  /** The main file's path, as the user gave it. */
  readonly file: string;
  readonly text: string;
  locate(offset: number): Position;
  /** Adds the file's path and the text of the line to a diagnostic that has a position. */
  complete(diagnostic: Diagnostic): Diagnostic;
}

/** The index of the last entry that is at most `value`, in a rising list that starts at or below it. */
export function lastAtOrBelow(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A file as it was written. */
export class SourceFile implements Source {
  readonly text: string;
  private readonly lineStarts = [0];

  constructor(
    readonly file: string,
    written: string,
  ) {
    const text = (this.text = readAsMeant(normalize(written)));
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.lineStarts.push(end + 1);
  }

  locate(offset: number): Position {
    const index = lastAtOrBelow(this.lineStarts, offset);
    return { line: index + 1, column: offset - this.lineStarts[index] + 1 };
  }

  complete(diagnostic: Diagnostic): Diagnostic {
    const { line } = diagnostic;
    if (line === undefined) return { ...diagnostic, file: this.file };
    const end = line < this.lineStarts.length ? this.lineStarts[line] - 1 : this.text.length;
    return { ...diagnostic, file: this.file, sourceLine: this.text.slice(this.lineStarts[line - 1], end) };
  }
}

export const fileNameOf = (path: string): string => path.replace(/^.*[\\/]/s, "");

export const modelNameOf = (path: string): string => fileNameOf(path).replace(/\.[^.]*$/, "") || "model";
