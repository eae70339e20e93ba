import { decode } from "../../parse/decode.js";
import { Beyond, type Matrix, type Value } from "../values.js";
import { HEADER_BYTES, readMatFile } from "./mat-file.js";
import { Unreadable, readOctaveText, readTextTable } from "./text.js";

/** What `load` finds in a file: named values, or the one table of a text file. */
export function readStoredValues(name: string, content: string | Uint8Array): Map<string, Value> | Matrix {
  try {
    if (typeof content !== "string" && content.subarray(0, HEADER_BYTES).includes(0)) return readMatFile(content);
    const text = typeof content === "string" ? content : decode(content);
    if (text.startsWith("MATLAB")) throw new Unreadable("readFile must give a MAT file as bytes, not as text");
    return /^[#%] name: /m.test(text) ? readOctaveText(text) : readTextTable(text);
  } catch (error) {
    if (error instanceof Beyond) throw error;
    // A length that points outside the file shows as a RangeError, and broken compression as an Error with a code.
    const isDamage = error instanceof RangeError || (error instanceof Error && "code" in error);
    if (!(error instanceof Unreadable) && !isDamage) throw error;
    throw new Beyond(`a load of ${name}: ${isDamage ? "it is damaged or cut short" : (error as Unreadable).reason}`);
  }
}
