// Numbers as MATLAB writes them.

import { Beyond, requireElements } from "../values.js";

const exponential = (value: number, decimals: number): string =>
  value.toExponential(decimals).replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`);

/** C's %g. */
export function generalFormat(value: number, digits: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  const exponent = Number(value.toExponential(digits - 1).split("e")[1]);
  const text =
    exponent < -4 || exponent >= digits
      ? exponential(value, digits - 1)
      : value.toFixed(Math.min(MOST_DIGITS, digits - 1 - exponent));
  return text.includes(".") ? text.replace(/\.?0*(?=$|e)/, "") : text;
}

/** JavaScript prints no more, and no format that makes a name needs a wider field. */
const MOST_DIGITS = 100;

function converted(value: string | number, kind: string, precision: number | undefined): string {
  if (typeof value === "string") return value.slice(0, precision);
  if (!Number.isFinite(value)) return generalFormat(value, 1);
  if (Number.isInteger(value) && "sc".includes(kind)) return String.fromCharCode(value);
  if (Number.isInteger(value) && "diu".includes(kind)) return String(value).padStart(precision ?? 0, "0");
  if (kind === "f") return value.toFixed(precision ?? 6);
  return kind === "g" ? generalFormat(value, Math.max(1, precision ?? 6)) : exponential(value, precision ?? 6);
}

const ESCAPES: Readonly<Record<string, string>> = { "\\n": "\n", "\\t": "\t", "\\\\": "\\", "%%": "%" };

/** `sprintf`. The format is used again while values are left. */
export function formattedText(format: string, values: readonly (string | number)[]): string {
  let [text, next] = ["", 0];
  for (let before = -1; next > before && (before < 0 || next < values.length);) {
    before = next;
    for (const [piece, flags, width, precision, kind] of format.matchAll(
      /\\[nt\\]|%%|%([-+0 ]*)(\d{0,2})(?:\.(\d{1,2}))?([a-z])|[^]/g,
    )) {
      if (!kind) text += ESCAPES[piece] ?? piece;
      else if (!"diufegsc".includes(kind)) throw new Beyond(`the format ${piece}`);
      else if (next >= values.length && values.length > 0) return text;
      else {
        const value = values[next++] ?? "";
        const sign = flags.includes("+") && typeof value === "number" && value >= 0 ? "+" : "";
        const field = sign + converted(value, kind, precision ? Number(precision) : undefined);
        text += flags.includes("-")
          ? field.padEnd(Number(width))
          : field.padStart(Number(width), flags.includes("0") && /^\d/.test(field) ? "0" : " ");
      }
    }
    requireElements(text.length);
  }
  return text;
}
