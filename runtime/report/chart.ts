import { paint, type Style } from "./style.js";

const ROWS = 10;
const WIDEST = 72;
/** A Braille character is 2 dots wide and 4 high. These are its bits, by row and column. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];

/** With enough digits to tell the ends of the axis apart. */
function axisLabels(low: number, high: number): string[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const digits = Math.min(15, Math.max(4, 3 + Math.ceil(Math.log10(size / (high - low) || 1))));
  return [high, low].map((value) => (Math.abs(value) < 1e-9 * size ? "0" : String(Number(value.toPrecision(digits)))));
}

function draw(values: Float64Array, low: number, high: number, columns: number): string[] {
  const cells = Array.from({ length: ROWS }, () => new Uint8Array(columns));
  const xOf = (t: number): number => (t / Math.max(1, values.length - 1)) * (2 * columns - 1);
  const yOf = (t: number): number => ((high - values[t]) / (high - low)) * (4 * ROWS - 1);
  for (let t = 0; t < values.length; t++) {
    const next = Math.min(t + 1, values.length - 1);
    const steps = Math.ceil(Math.max(1, xOf(next) - xOf(t), Math.abs(yOf(next) - yOf(t)) || 0));
    for (let step = 0; step < steps; step++) {
      const [x, y] = [xOf, yOf].map((along) => Math.round(along(t) + (step / steps) * (along(next) - along(t))));
      if (Number.isFinite(y)) cells[y >> 2][x >> 1] |= DOTS[y & 3][x & 1];
    }
  }
  return cells.map((row) =>
    Array.from(row, (bits) => (bits === 0 ? " " : String.fromCharCode(0x2800 + bits)))
      .join("")
      .trimEnd(),
  );
}

/** A path in Braille dots, on its own scale. */
export function brailleChart(values: Float64Array, firstPeriod: number, style: Style): string {
  const finite = values.filter(Number.isFinite);
  let low = finite.reduce((least, value) => Math.min(least, value), finite[0] ?? 0);
  let high = finite.reduce((most, value) => Math.max(most, value), low);
  // A constant path is drawn through the middle.
  if (high - low <= 1e-10 * Math.max(1, Math.abs(high)))
    [low, high] = [low - (Math.abs(low) || 1) / 10, high + (Math.abs(low) || 1) / 10];
  const [top, bottom] = axisLabels(low, high);
  const margin = Math.max(top.length, bottom.length) + 2;
  const columns = Math.max(10, Math.min(WIDEST, style.width - margin - 2));
  const lines = draw(values, low, high, columns).map((line, row) => {
    const label = row === 0 ? top : row === ROWS - 1 ? bottom : "";
    return `${label.padStart(margin)} ${label ? "┤" : "│"}${paint(line, "cyan", style)}`;
  });
  const [first, last] = [`period ${firstPeriod}`, String(firstPeriod + values.length - 1)];
  const indent = " ".repeat(margin + 1);
  return [
    ...lines,
    `${indent}└${"─".repeat(columns)}`,
    `${indent} ${first}${last.padStart(columns - first.length)}`,
  ].join("\n");
}
