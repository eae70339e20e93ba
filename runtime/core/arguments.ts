// Checks of what a caller passes. Types do not reach callers in JavaScript, nor values read from a form.

import { SaddlepathError } from "./errors.js";
import { CONTRACT_VERSION, type Model } from "./model.js";
import { didYouMean, indexOfName } from "./names.js";

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value) || value instanceof Float64Array) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a promise, which needs await";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function invalidArgument(what: string, expected: string, value: unknown): SaddlepathError {
  return new SaddlepathError("invalid-argument", `${what} must be ${expected}, not ${shown(value)}.`);
}

/** An object whose own properties are its content, which rules out a list and a Map. */
export function requireObject(value: unknown, what: string): void {
  if (typeof value === "object" && value !== null && !(Symbol.iterator in value || value instanceof Promise)) return;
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

export function requireString(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  throw invalidArgument(what, "a string", value);
}

export function optionalBoolean(value: unknown, what: string): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  throw invalidArgument(what, "true or false", value);
}

export function optionalFunction(value: unknown, what: string): void {
  if (value !== undefined && value !== null && typeof value !== "function")
    throw invalidArgument(what, "a function", value);
}

/** A model from `loadModel` or from generated modules, of this contract or an earlier one. */
export function requireModel(model: Model): void {
  if (typeof model?.contract !== "number" || typeof model.dynamic?.residual !== "function")
    throw invalidArgument(
      "The model",
      "what loadModel gives, or the default export of a generated index module",
      model,
    );
  if (model.contract >= 1 && model.contract <= CONTRACT_VERSION) return;
  const message = `This model was generated for contract ${model.contract}, and this runtime reads contracts up to ${CONTRACT_VERSION}.`;
  throw new SaddlepathError("contract-version", message, { hint: "Update saddlepath, or build the model again." });
}

/** Each entry that has a value, with the place of its name. */
export function entriesOf<Value>(
  record: Readonly<Partial<Record<string, Value>>>,
  option: string,
  names: readonly string[],
  kind: string,
): [place: number, value: Value][] {
  requireObject(record, option);
  return Object.entries(record).flatMap(([name, value]): [number, Value][] => {
    const place = indexOfName(names, name, kind);
    return value === undefined ? [] : [[place, value]];
  });
}
