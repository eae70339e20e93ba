// Dates of periods. A regular one is counted in its own periods from the year 0.

import { SaddlepathError } from "./errors.js";

export interface Period {
  readonly perYear: 1 | 2 | 4 | 12;
  readonly count: number;
}

const MARKS = { y: 1, a: 1, h: 2, s: 2, q: 4, t: 4, m: 12 } as const;

/** Reads 1990, 1990Y, 1990H1, 1990Q1, 1990-Q1, 1990:Q1, Q1 1990, 1990M1 and 1990-01. */
export function periodOf(text: string): Period | undefined {
  const plain = text.trim().toLowerCase();
  const { year, mark, part } =
    (
      /^(?<year>\d{4})(?:[ :._/-]?(?<mark>[hsqtm])[ ]?(?<part>\d\d?)|[ya]?)$/.exec(plain) ??
      /^(?<mark>[hsqtm])(?<part>\d\d?)[ :._/-]+(?<year>\d{4})$/.exec(plain) ??
      /^(?<year>\d{4})[/-](?<part>\d\d)$/.exec(plain)
    )?.groups ?? {};
  if (year === undefined) return undefined;
  const perYear = MARKS[(mark ?? (part ? "m" : "y")) as keyof typeof MARKS];
  const within = Number(part ?? 1);
  return within >= 1 && within <= perYear ? { perYear, count: Number(year) * perYear + within - 1 } : undefined;
}

export function labelOf({ perYear, count }: Period): string {
  const [year, part] = [Math.floor(count / perYear), (count % perYear) + 1];
  if (perYear === 1) return String(year);
  return perYear === 12 ? `${year}-${String(part).padStart(2, "0")}` : `${year}${perYear === 2 ? "H" : "Q"}${part}`;
}

/** The dates that follow the last of these, if it is a regular one. */
export function datesAfter(dates: readonly string[] | undefined, length: number): string[] | undefined {
  const last = periodOf(dates?.at(-1) ?? "");
  return last && Array.from({ length }, (_, k) => labelOf({ ...last, count: last.count + k + 1 }));
}

/** The row, counted from 1, that a whole number or a date names. A date may lie outside the rows. */
export function rowAt(place: number | string, dates: readonly string[] | undefined, option: string): number {
  if (typeof place === "number") return place;
  const [wanted, first] = [periodOf(place), periodOf(dates?.[0] ?? "")];
  if (wanted && wanted.perYear === first?.perYear) return wanted.count - first.count + 1;
  const found = dates ? `the data's dates look like ${dates[0]}` : "the data have no dates";
  throw new SaddlepathError("invalid-value", `${option} is ${place}, but ${found}.`, { hint: "Give a row's number." });
}
