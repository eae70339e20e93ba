import { periodOf } from "../../runtime/core/dates.js";

export interface Scale {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  place(value: number): number;
}

export function scaleOf(series: readonly Iterable<number>[], from: number, to: number, leastStep = 0): Scale {
  let [low, high] = [Infinity, -Infinity];
  for (const values of series)
    for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  // A line that is flat but for rounding is drawn flat.
  if (!(high - low > 1e-10 * Math.max(1e-2, Math.abs(high)))) {
    const middle = Math.abs(high) > 1e-12 && Number.isFinite(high) ? high : 0;
    [low, high] = [middle - (Math.abs(middle) / 10 || 1), middle + (Math.abs(middle) / 10 || 1)];
  }
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = Math.max(leastStep, power * [1, 2, 5, 10].find((size) => 5 * size * power >= high - low)!);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) {
    const value = Number((k * step).toPrecision(12));
    ticks.push({
      value,
      label: (value !== 0 && step < 1e-4 && Math.abs(value) < 1e-2 ? value.toExponential() : `${value}`).replace(
        "-",
        "−",
      ),
    });
  }
  return { ticks, place: (value) => from + ((to - from) * (value - low)) / (high - low) };
}

const MOST_DATE_TICKS = 5;

/** The same scale with ticks at dates: at the starts of round years where there are enough of those. */
export function withDates(scale: Scale, dates: ReadonlyMap<number, string>): Scale {
  const all = [...dates].map(([value, label]) => ({ value, label, period: periodOf(label) }));
  const years = all.flatMap(({ value, period }) =>
    period && period.count % period.perYear === 0 ? [{ value, year: period.count / period.perYear }] : [],
  );
  const apart = [1, 2, 5, 10, 20, 50].find((step) => years.length <= MOST_DATE_TICKS * step) ?? 100;
  const round = years
    .filter(({ year }) => year % apart === 0)
    .map(({ value, year }) => ({ value, label: String(year) }));
  const every = Math.ceil(all.length / (MOST_DATE_TICKS - 2));
  return { ...scale, ticks: round.length >= 2 ? round : all.filter((_, k) => k % every === every >> 1) };
}
