import { SaddlepathError } from "../../runtime/core/errors.js";
import { decode } from "./decode.js";
import { LIMITS, figure } from "./limits.js";
import { SourceFile } from "./source.js";

export function fileTooLarge(file: string): SaddlepathError {
  const message = `The file is larger than the limit of ${figure(LIMITS.fileSize)} characters.`;
  return new SaddlepathError("limit", message, { at: { file, line: 1 } });
}

/** A file's text, once it is known to be text, and of a size that we read. */
export function openSource(file: string, content: string | Uint8Array): SourceFile {
  // A character takes at most four bytes.
  if (content.length > 4 * LIMITS.fileSize) throw fileTooLarge(file);
  const text = typeof content === "string" ? content : decode(content);
  if (text.length > LIMITS.fileSize) throw fileTooLarge(file);
  if (text.slice(0, 1000).includes("\0")) {
    const hint = "Save the model as plain text.";
    throw new SaddlepathError("syntax", "This is not a text file.", { at: { file, line: 1 }, hint });
  }
  return new SourceFile(file, text);
}
