import type { Results } from "../../runtime/results.js";
import { requireOverwritable, writeAtomically } from "./write.js";

const STANDARD_OUTPUT = "-";

export function checkResultsPath(path: string): void {
  if (path !== STANDARD_OUTPUT) requireOverwritable(path, (start) => /^\s*\{\s*"formatVersion":/.test(start));
}

/** JSON.stringify, but with typed arrays as lists. Only the way to them is walked here, which keeps it fast. */
function toJson(value: unknown): string {
  if (value instanceof Float64Array) return JSON.stringify(Array.from(value));
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  if (Object.values(value).every((field) => typeof field !== "object")) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}:${toJson(field)}`).join(",")}}`;
}

export function writeResults(path: string, results: Results): void {
  const text = `${toJson(results)}\n`;
  if (path === STANDARD_OUTPUT) process.stdout.write(text);
  else writeAtomically(path, text);
}
