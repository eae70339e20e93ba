import { readFileSync, statSync } from "node:fs";
import { decode } from "../parse/decode.js";
import { accessing } from "./file-error.js";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path that the user means, who may have left ".mod" off. */
export function findModelFile(path: string): string {
  return !isFile(path) && isFile(`${path}.mod`) ? `${path}.mod` : path;
}

export function readModelFile(path: string): { file: string; text: string } {
  const file = findModelFile(path);
  return { file, text: decode(accessing("read", file, () => readFileSync(file))) };
}
