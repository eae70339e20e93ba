import { spellsOf } from "../../runtime/occbin/spells.js";
import type { Curve } from "../../runtime/report/presentation.js";
import { colour, INKS, svg } from "./dom.js";
import { scaleOf, withDates, type Scale } from "./scale.js";

export interface Line {
  readonly label: string;
  readonly colour: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** A level to compare with, drawn dashed. */
  readonly reference?: number;
  readonly band?: Curve["band"];
  readonly isThin?: boolean;
  readonly dashes?: string;
}

export interface Chart {
  readonly name: string;
  readonly longName?: string;
  /** What it is a chart of, for the saved image and its file's name. */
  readonly subject: string;
  /** Sentences for the foot of the saved image. */
  readonly about?: readonly string[];
  readonly axis: string;
  readonly lines: readonly Line[];
  /** Stacked behind the lines, above and below 0. */
  readonly bars?: readonly Line[];
  /** The periods in which a line is not 0 are shaded in its colour. */
  readonly shades?: readonly Line[];
  /** By their place on the axis. */
  readonly dates?: ReadonlyMap<number, string>;
}

export const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [300, 180, 52, 288, 8, 148];
export const FONT = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: INKS.text };

export const periodsFrom = (first: number, { length }: Float64Array): Float64Array =>
  Float64Array.from({ length }, (_, t) => first + t);

export function horizontal({ lines, bars, axis, dates }: Chart): Scale {
  const places = lines.map(({ x }) => (bars ? [x[0] - 0.5, x.at(-1)! + 0.5] : x));
  const scale = scaleOf(places, LEFT, RIGHT, axis === "period" ? 1 : 0);
  return dates ? withDates(scale, dates) : scale;
}

/** Where each bar starts and ends in each period. */
function stack(bars: readonly Line[]): { from: Float64Array; to: Float64Array }[] {
  const reached = [0, 1].map(() => new Float64Array(bars[0]?.y.length ?? 0));
  return bars.map(({ y }) => {
    const from = y.map((value, t) => reached[Number(value < 0)][t]);
    return { from, to: y.map((value, t) => (reached[Number(value < 0)][t] += value || 0)) };
  });
}

/** A missing value breaks the line, and a value between two missing ones is a dot. */
const strokes = (points: readonly string[]): string =>
  points.map((point, t) => point && (points[t - 1] ? `L${point}` : `M${point}h0`)).join("");

export function plot(chart: Chart): SVGElement {
  const { lines, bars = [], shades = [], axis, dates } = chart;
  const stacked = stack(bars);
  const x = horizontal(chart);
  const y = scaleOf(
    [
      ...lines.flatMap((line) => [line.y, [line.reference ?? NaN], ...Object.values(line.band ?? {})]),
      ...stacked.map(({ to }) => to),
    ],
    BOTTOM - 4,
    TOP,
  );
  const points = (places: Float64Array, values: Float64Array): string[] =>
    Array.from(values, (value, t) =>
      Number.isFinite(value) ? `${x.place(places[t]).toFixed(2)},${y.place(value).toFixed(2)}` : "",
    );
  const barPath = ({ x: places }: Line, { from, to }: (typeof stacked)[number]): string =>
    Array.from(
      places,
      (at, t) =>
        `M${x.place(at - 0.45).toFixed(2)},${y.place(from[t]).toFixed(2)}V${y.place(to[t]).toFixed(2)}H${x.place(at + 0.45).toFixed(2)}V${y.place(from[t]).toFixed(2)}z`,
    ).join("");
  const level = (value: number, style: Record<string, string>): SVGElement =>
    svg("line", { x1: LEFT, x2: RIGHT, y1: y.place(value), y2: y.place(value), ...style });
  return svg(
    "g",
    FONT,
    ...shades.flatMap((shade) =>
      spellsOf(shade.y, shade.x[0]).map(([from, to]) => {
        const [left, right] = [Math.max(LEFT, x.place(from - 0.5)), Math.min(RIGHT, x.place(to + 0.5))];
        return svg("rect", {
          x: left,
          y: TOP,
          width: right - left,
          height: BOTTOM - TOP,
          fill: colour(shade.colour),
          "fill-opacity": 0.16,
        });
      }),
    ),
    ...y.ticks.flatMap(({ value, label }) => [
      level(value, { stroke: INKS.grid }),
      svg("text", { x: LEFT - 6, y: y.place(value) + 4, "text-anchor": "end" }, label),
    ]),
    ...x.ticks.map(({ value, label }) =>
      svg(
        "text",
        {
          x: x.place(value),
          y: BOTTOM + 13,
          "text-anchor": x.place(value) + 3 * label.length > WIDTH ? "end" : "middle",
        },
        label,
      ),
    ),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 5, "text-anchor": "middle" }, dates ? "" : axis),
    ...bars.map((bar, k) => svg("path", { d: barPath(bar, stacked[k]), fill: colour(bar.colour) })),
    ...lines.map(
      ({ x: places, band, colour: own }) =>
        band &&
        svg("polygon", {
          points: [...points(places, band.lower), ...points(places, band.upper).reverse()].join(" "),
          fill: colour(own),
          "fill-opacity": 0.2,
        }),
    ),
    ...lines.map(
      ({ reference }) => reference !== undefined && level(reference, { stroke: INKS.axis, "stroke-dasharray": "3 3" }),
    ),
    ...lines.map((line) =>
      svg("path", {
        d: strokes(points(line.x, line.y)),
        fill: "none",
        stroke: colour(line.colour),
        "stroke-width": line.y.length > 600 || line.isThin ? 0.7 : line.y.length > 80 ? 1.2 : 1.8,
        "stroke-dasharray": line.dashes ?? "none",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
      }),
    ),
  );
}
