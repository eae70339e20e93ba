import type { NumberFormat } from "./presentation.js";

/** Results below this are rounding errors, unless the caller knows better. */
export const NEGLIGIBLE = 1e-12;

/** With a fixed number of decimals, for numbers on a known scale such as correlations and percentages. */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  const text = value.toFixed(decimals);
  return value < 0 && Number(text) === 0 ? text.slice(1) : text;
}

/** With `decimals` decimals, or with an exponent where that would show under two digits or over seven whole ones. */
export function formatNumber(value: number, decimals: number, negligible = NEGLIGIBLE): string {
  const size = Math.abs(value);
  if (size <= negligible) return "0";
  const isPlain = !Number.isFinite(value) || (size >= 0.95 * 10 ** (1 - decimals) && size < 1e7);
  return isPlain ? formatFixed(value, decimals) : value.toExponential(decimals - 2);
}

export function formatCell(value: number, { decimals, isFixed, negligible, missing }: NumberFormat): string {
  if (missing !== undefined && Number.isNaN(value)) return missing;
  return isFixed ? formatFixed(value, decimals) : formatNumber(value, decimals, negligible);
}
