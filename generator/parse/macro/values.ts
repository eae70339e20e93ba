import { LIMITS } from "../limits.js";

export interface Tuple {
  readonly tuple: readonly MacroValue[];
}

export type MacroValue = number | string | boolean | readonly MacroValue[] | Tuple;

/** A fault in a macro expression. The evaluator adds the place. */
export class MacroFault extends Error {
  at: number | undefined;

  constructor(
    message: string,
    readonly code: "macro" | "undeclared-name" | "limit" = "macro",
  ) {
    super(message);
  }
}

/** Counts work against the limit, before it is done. */
export type Spend = (steps: number) => void;

export const isArray = (value: MacroValue): value is readonly MacroValue[] => Array.isArray(value);
export const isTuple = (value: MacroValue): value is Tuple => typeof value === "object" && !isArray(value);

export function typeOf(value: MacroValue): "real" | "string" | "boolean" | "array" | "tuple" {
  if (typeof value === "object") return isArray(value) ? "array" : "tuple";
  return typeof value === "number" ? "real" : typeof value === "string" ? "string" : "boolean";
}

export function described(value: MacroValue): string {
  return `${isArray(value) ? "an" : "a"} ${typeOf(value)}`;
}

export function asReal(value: MacroValue): number {
  if (typeof value === "number") return value;
  throw new MacroFault(`Expected a real, but found ${described(value)}.`);
}

export function asArray(value: MacroValue): readonly MacroValue[] {
  if (isArray(value)) return value;
  throw new MacroFault(`Expected an array, but found ${described(value)}.`);
}

export function asCondition(value: MacroValue): boolean {
  if (typeof value === "number" || typeof value === "boolean") return value !== 0 && value !== false;
  throw new MacroFault(`A condition must be a boolean or a real, not ${described(value)}.`);
}

/** A real as Dynare writes it into the file: with 15 significant digits, so that the model gets the same number. */
function realText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  return Number.isFinite(value) ? String(Number(value.toPrecision(15))) : String(value).replace("Infinity", "inf");
}

/** A value's text. With `quote`, strings are quoted, so that equal texts mean equal values. */
export function textOf(value: MacroValue, spend: Spend, quote = false, depth = 0): string {
  if (typeof value === "number") return quote ? String(value) : realText(value);
  if (typeof value === "boolean") return String(value);
  if (typeof value === "string") {
    spend(value.length >> 4);
    return quote ? JSON.stringify(value) : value;
  }
  if (depth > LIMITS.nesting) throw new MacroFault(`Arrays are nested more than ${LIMITS.nesting} deep.`, "limit");
  const items = isArray(value) ? value : value.tuple;
  spend(items.length);
  const inside = items.map((item) => textOf(item, spend, quote, depth + 1)).join(", ");
  return isArray(value) ? `[${inside}]` : `(${inside})`;
}
