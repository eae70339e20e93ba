import { readFileSync, statSync } from "node:fs";
import { decode } from "../parse/decode.js";
import { LIMITS } from "../parse/limits.js";
import type { ReadFile } from "../parse/macro/includes.js";
import { fileTooLarge } from "../parse/open.js";
import { accessing } from "./file-error.js";
import { isFile } from "./write.js";

/** The path that the user means, who may have left ".mod" off. */
export function findModelFile(path: string): string {
  return !isFile(path) && isFile(`${path}.mod`) ? `${path}.mod` : path;
}

function readBytes(file: string): Uint8Array {
  return accessing("read", file, () => {
    // A character takes at most four bytes.
    if (statSync(file).size > 4 * LIMITS.fileSize) throw fileTooLarge(file);
    return readFileSync(file);
  });
}

/** Hears of every path that a model depends on, before it is read. There may be no file there. */
export interface PathsRead {
  add(path: string): unknown;
}

/** A model file's text, and how to read what it includes. */
export function openModelFile(path: string, paths?: PathsRead): { file: string; text: string; readFile: ReadFile } {
  const file = findModelFile(path);
  paths?.add(file);
  const readFile = (included: string): Uint8Array | undefined => {
    paths?.add(included);
    return isFile(included) ? readBytes(included) : undefined;
  };
  return { file, text: decode(readBytes(file)), readFile };
}
