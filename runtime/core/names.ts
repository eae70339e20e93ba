import { SaddlepathError } from "./errors.js";

/** Edits needed to turn a into b, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

const LONGEST_SUGGESTED = 100;

/** ` Did you mean "rho"?` for the nearest candidate, or nothing if none is near. */
export function didYouMean(name: string, candidates: Iterable<string>, mostEdits = Infinity): string {
  if (name.length > LONGEST_SUGGESTED) return "";
  let best: string | undefined;
  let bound = Math.min(mostEdits, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bound && distance < name.length) [best, bound] = [candidate, distance];
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** The place of a name that a caller gave; `what` is its kind, such as "shock". */
export function indexOfName(names: readonly string[], name: string, what: string): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  throw new SaddlepathError("invalid-argument", `The model has no ${what} "${name}".${didYouMean(name, names)}`);
}

/** An object with an own property for each name, even one such as `__proto__`. */
export function byName<Name extends string, Value>(
  names: readonly Name[],
  valueAt: (index: number) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name, index) => [name, valueAt(index)])) as Record<Name, Value>;
}

/** A number for a message. */
export const short = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

/** "1 root", "2 roots". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Adding 0 turns −0 into 0, which would otherwise show as "-0" and compare as another value. */
export const unsignedZero = (value: number): number => value + 0;

export const inWords = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
