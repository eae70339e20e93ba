import { SaddlepathError } from "../core/errors.js";

/** Two gigabytes of numbers. */
const MOST_VALUES = 250_000_000;

/** Refuses work on more numbers than memory can be expected to hold. `what` is plural, such as "periods". */
export function requireRoom(seriesCount: number, length: number, what: string): void {
  if (Math.max(1, seriesCount) * length <= MOST_VALUES) return;
  const message = `${length} ${what} of ${seriesCount} series are more than the limit of ${MOST_VALUES} values.`;
  throw new SaddlepathError("limit", message, { hint: `Ask for fewer ${what}.` });
}

/** Series of zeros, each with a buffer of its own, so that one can be kept or transferred without the others. */
export function newSeries(count: number, length: number, what = "periods"): Float64Array[] {
  requireRoom(count, length, what);
  return Array.from({ length: count }, () => new Float64Array(length));
}
