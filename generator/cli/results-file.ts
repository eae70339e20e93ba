import type { Results } from "../../runtime/commands/results.js";
import { requireOverwritable, writeAtomically } from "../node/write.js";

const STANDARD_OUTPUT = "-";

export function checkResultsPath(path: string): void {
  if (path !== STANDARD_OUTPUT) requireOverwritable(path, (start) => /^\s*\{\s*"formatVersion":/.test(start));
}

/** JSON in pieces, with typed arrays as lists: the whole can be longer than a string may be. */
function* toJson(value: unknown): Generator<string> {
  if (value instanceof Float64Array) return yield JSON.stringify(Array.from(value));
  if (typeof value !== "object" || value === null || Object.values(value).every((field) => typeof field !== "object")) {
    return yield JSON.stringify(value);
  }
  const isList = Array.isArray(value);
  let separator = isList ? "[" : "{";
  for (const [key, field] of Object.entries(value)) {
    if (field === undefined) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* toJson(field);
    separator = ",";
  }
  yield isList ? "]" : "}";
}

const PIECE_LENGTH = 1 << 20;

function* piecesOf(results: Results): Generator<string> {
  let piece = "";
  for (const text of toJson(results)) {
    if ((piece += text).length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  yield `${piece}\n`;
}

export function writeResults(path: string, results: Results): void {
  if (path !== STANDARD_OUTPUT) return writeAtomically(path, piecesOf(results));
  for (const piece of piecesOf(results)) process.stdout.write(piece);
}
