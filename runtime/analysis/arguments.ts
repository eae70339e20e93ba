// Checks of what a caller passes. Types do not reach callers in JavaScript, nor values read from a form.

import { SaddlepathError } from "../errors.js";
import { didYouMean } from "../names.js";

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function invalidArgument(what: string, expected: string, value: unknown): SaddlepathError {
  return new SaddlepathError("invalid-argument", `${what} must be ${expected}, not ${shown(value)}.`);
}

/** An object whose own properties are its content, which rules out a list and a Map. */
export function requireObject(value: unknown, what: string): void {
  if (typeof value === "object" && value !== null && !(Symbol.iterator in value)) return;
  throw invalidArgument(what, "an object with named fields", value);
}

export function requireOptions(options: object, known: readonly string[], owner: string): void {
  requireObject(options, `The options of ${owner}`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new SaddlepathError("invalid-argument", `${owner} has no option "${unknown}".${didYouMean(unknown, known)}`, {
    hint: `Its options are: ${known.join(", ")}.`,
  });
}

export function requireInteger(value: unknown, what: string, least = 0): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  throw invalidArgument(what, `a whole number, ${least} or more`, value);
}

export function requireNumber(value: unknown, what: string, least = -Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= least) return value;
  throw invalidArgument(what, least === -Infinity ? "a finite number" : `a finite number, ${least} or more`, value);
}
