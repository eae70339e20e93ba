// A column of dates. They label the periods, and show a row that is missing or out of order.

import { labelOf, periodOf, type Period } from "../../runtime/core/dates.js";
import type { SaddlepathError } from "../../runtime/core/errors.js";
import { isNumeric, type PlacedCell } from "./numbers.js";
import { dataFault, looseName, textOf, type SheetCell } from "./sheet.js";

/** A year, a month from 1, and a day. */
type Day = readonly [number, number, number];

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
/** A year of two digits below this is in this century, as in Excel. */
const CENTURY_PIVOT = 30;
/** Spreadsheets count days from here. */
const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;

const fullYear = (digits: string): number =>
  digits.length > 2 ? Number(digits) : Number(digits) + (Number(digits) < CENTURY_PIVOT ? 2000 : 1900);

function dayOf(text: string, isDayFirst: boolean): Day | undefined {
  const plain = text.toLowerCase().replace(/[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$/, "");
  const month = MONTHS.indexOf(/[a-z]{3}/.exec(plain)?.[0] ?? "") + 1;
  const parts = plain.match(/\d+/g) ?? [];
  let day: Day | undefined;
  if (month > 0 && /^[\d\s,./-]*[a-z]{3,9}[\d\s,./-]*$/.test(plain) && parts.length > 0 && parts.length < 3) {
    const [year, within = "1"] = parts[0]!.length > 2 ? parts : parts.toReversed();
    day = [fullYear(year!), month, Number(within)];
  } else if (/^\d{4}([./-])\d\d?\1\d\d?$/.test(plain)) day = [Number(parts[0]), Number(parts[1]), Number(parts[2])];
  else if (/^\d\d?([./-])\d\d?\1(\d\d){1,2}$/.test(plain))
    day = [fullYear(parts[2]), Number(parts[Number(isDayFirst)]), Number(parts[Number(!isDayFirst)])];
  return day && day[1] >= 1 && day[1] <= 12 && day[2] >= 1 && day[2] <= 31 ? day : undefined;
}

/** 1990:1, and with `isNumbered` 1990.1, 19901 or 199001: quarters unless a part says otherwise. */
function partedPeriods(texts: readonly string[], isNumbered: boolean): Period[] | undefined {
  const spelling = isNumbered ? /^([12]\d{3})(?:\.([1-4])|(\d\d?))$/ : /^([12]\d{3}):(\d\d?)$/;
  const parts = all(texts.map((text) => spelling.exec(text)?.slice(1).filter(Boolean).map(Number)));
  if (!parts?.every(([, part]) => part >= 1 && part <= 12)) return undefined;
  const perYear = parts.every(([, part]) => part <= 4) ? 4 : 12;
  return parts.map(([year, part]) => ({ perYear, count: year * perYear + part - 1 }));
}

/** Whether a cell is a date by its spelling alone, which no plain number is. */
export function isDate(cell: SheetCell): boolean {
  const text = textOf(cell);
  return (
    !isNumeric(cell) &&
    (periodOf(text) ?? partedPeriods([text], false) ?? dayOf(text, true) ?? dayOf(text, false)) !== undefined
  );
}

/** A place in time for each row, such that `step` lies between neighbours; or with no step, days that only rise. */
interface Calendar {
  readonly places: readonly number[];
  readonly step?: number;
  readonly labels: readonly string[];
}

const ofPeriods = (periods: readonly Period[]): Calendar => ({
  places: periods.map(({ count }) => count),
  step: 1,
  labels: periods.map(labelOf),
});

/** Months that lie 3, 6 or 12 apart are quarters, half-years or years. */
function ofMonths(months: readonly number[]): Calendar | undefined {
  const gaps = months
    .slice(1)
    .map((month, k) => Math.abs(month - months[k]))
    .sort((a, b) => a - b);
  const gap = gaps[gaps.length >> 1] ?? 1;
  const perYear = ([12, 4, 2, 1] as const).find((count) => count * gap === 12);
  return perYear && ofPeriods(months.map((month) => ({ perYear, count: Math.floor(month / gap) })));
}

const calendarOfPeriods = (periods: readonly Period[]): Calendar =>
  (periods[0].perYear === 12 && ofMonths(periods.map(({ count }) => count))) || ofPeriods(periods);

function ofDays(days: readonly Day[]): Calendar {
  const places = days.map(([year, month, day]) => Date.UTC(year, month - 1, day));
  return (
    ofMonths(days.map(([year, month]) => 12 * year + month - 1)) ?? {
      places,
      labels: places.map((time) => textOf(new Date(time))),
    }
  );
}

const all = <Item>(items: readonly (Item | undefined)[]): Item[] | undefined =>
  items.includes(undefined) ? undefined : (items as Item[]);

/** Days may skip a holiday of this length. */
const LONGEST_HOLIDAY = 10 * DAY_MS;

/** The first row whose date does not follow the one before. */
function breakIn({ places, step }: Calendar): number {
  const gaps = places.slice(1).map((place, k) => place - places[k]);
  const longest = Math.max(LONGEST_HOLIDAY, 1.5 * gaps.toSorted((a, b) => a - b)[gaps.length >> 1]);
  const k = gaps.findIndex((gap) => (step ? gap !== step : !(gap > 0 && gap <= longest)));
  return k < 0 ? k : k + 1;
}

/** Each way to read the texts, the likeliest first. */
function calendarsOf(texts: readonly string[]): Calendar[] {
  const periods = all(texts.map(periodOf)) ?? partedPeriods(texts, false);
  if (periods?.every(({ perYear }) => perYear === periods[0].perYear)) return [calendarOfPeriods(periods)];
  const readings = [true, false].flatMap((isDayFirst) => {
    const days = all(texts.map((text) => dayOf(text, isDayFirst)));
    return days ? [ofDays(days)] : [];
  });
  // 01/04/1990 and 01/07/1990 are quarters, although days of January would rise too.
  return readings.sort((a, b) => Number(!a.step) - Number(!b.step));
}

/** Plain numbers are dates if they run regularly: years, years with a fraction, or under a telling name a spreadsheet's days. */
function numberedCalendar(values: readonly number[], isNamed: boolean): Calendar | undefined {
  const fractions = ([1, 4, 12] as const).map((perYear) => {
    const isWhole = values.every(
      (value) => value >= 1000 && value < 3000 && Math.abs(value * perYear - Math.round(value * perYear)) < 0.1,
    );
    return isWhole ? ofPeriods(values.map((value) => ({ perYear, count: Math.round(value * perYear) }))) : undefined;
  });
  const days =
    isNamed && values.every((value) => value > 0 && value < 1e5)
      ? all(values.map((value) => dayOf(textOf(new Date(SERIAL_ORIGIN + value * DAY_MS)), true)))
      : undefined;
  const serial = days && ofDays(days);
  const parted = isNamed ? partedPeriods(values.map(String), true) : undefined;
  const readings = [...fractions, parted && calendarOfPeriods(parted)];
  // Years that differ are dates under a telling name even with a gap, which is then reported.
  const irregular = isNamed && new Set(values).size === values.length ? readings.find(Boolean) : undefined;
  return [...readings, serial].find((calendar) => calendar?.step && breakIn(calendar) < 0) ?? irregular;
}

export const isDateHeading = (name: string): boolean =>
  /^(dates?|time|period|quarters?|months?|years?|obs|observation.date|time.period|datum|)$/.test(looseName(name));

const notADate = (file: string, { cell, line }: PlacedCell): SaddlepathError =>
  dataFault(
    file,
    `Line ${line} of ${file} has "${textOf(cell)}" in place of a date.`,
    line,
    "Give the row its date, or remove it.",
  );

/** The labels of a column, or undefined if it holds no dates. */
export function datesOf(file: string, column: readonly PlacedCell[]): readonly string[] | undefined {
  const texts = column.map(({ cell }) => textOf(cell));
  const isNumbered = column.every(({ cell }) => isNumeric(cell));
  const isMostly = (holds: (cell: SheetCell) => boolean): boolean =>
    column.filter(({ cell }) => holds(cell)).length > column.length / 2;
  if (!isNumbered && !isMostly(isDate)) {
    const odd = column.find(({ cell }) => textOf(cell) !== "" && !isNumeric(cell));
    if (odd && isDateHeading(odd.name) && isMostly(isNumeric)) throw notADate(file, odd);
    return undefined;
  }
  const calendars = isNumbered
    ? [
        numberedCalendar(
          texts.map((text) => Number(text.replace(",", "."))),
          isDateHeading(column[0].name),
        ),
      ]
    : calendarsOf(texts);
  const [likeliest] = calendars;
  if (!likeliest) {
    if (isNumbered) return undefined;
    const odd = column.find(({ cell }) => !isDate(cell));
    if (!odd)
      throw dataFault(
        file,
        `The dates in ${file} are written in several ways.`,
        column[0].line,
        "Write them all in one way, such as 1990Q1.",
      );
    throw notADate(file, odd);
  }
  const chosen = calendars.find((calendar) => calendar && !calendar.step === !likeliest.step && breakIn(calendar) < 0);
  if (chosen) return chosen.labels;
  const k = breakIn(likeliest);
  const hint =
    likeliest.places[k] > likeliest.places[k - 1]
      ? "Add a row for each missing period, with its date and no values."
      : "Sort the rows from the earliest to the latest, and keep one for each period.";
  throw dataFault(file, `In ${file}, ${texts[k]} follows ${texts[k - 1]}.`, column[k].line, hint);
}
