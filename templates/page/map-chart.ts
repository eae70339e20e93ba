// A colour for each point of a plane: cells on a grid, and otherwise dots.

import { formatNumber } from "../../runtime/report/numbers.js";
import { html, INKS, svg } from "./dom.js";
import { downloads } from "./download.js";
import { region } from "./live.js";
import { FONT } from "./plot.js";
import { scaleOf } from "./scale.js";

export interface MapAxis {
  readonly name: string;
  readonly values: Float64Array;
  readonly isGrid: boolean;
}

export interface MapChart {
  readonly name: string;
  readonly x: MapAxis;
  /** Without it the map is a strip. */
  readonly y?: MapAxis;
  /** Of each point. One without a colour is not drawn. */
  readonly values: readonly (string | number)[];
  colourOf(point: number): string | undefined;
  /** Named colours; or with `ends`, the steps of a scale. */
  readonly legend: readonly (readonly [label: string, colour: string])[];
  readonly ends?: readonly [low: number, high: number];
  /** Some values lie beyond the ends, and have their colours. */
  readonly isCut?: boolean;
}

const [WIDTH, LEFT, RIGHT, TOP] = [420, 62, 408, 8];
const [MAP_HEIGHT, STRIP_HEIGHT, LINE] = [230, 28, 16];

/** Where each point starts and ends on an axis. A cell reaches halfway to its neighbours. */
function spansOf({ values, isGrid }: MapAxis): (point: number) => readonly [number, number] {
  const all = [...new Set(values)].sort((a, b) => a - b);
  const half = (k: number): number =>
    all.length < 2
      ? Math.abs(all[0]) / 20 || 0.5
      : (all[Math.min(Math.max(k, 1), all.length - 1)] - all[Math.min(Math.max(k, 1), all.length - 1) - 1]) / 2;
  const spans = new Map(
    all.map((value, k) => [
      value,
      isGrid ? ([value - half(k), value + half(k + 1)] as const) : ([value, value] as const),
    ]),
  );
  return (point) => spans.get(values[point])!;
}

function legendOf({ legend, ends, isCut }: MapChart, top: number): SVGElement[] {
  if (!ends)
    return legend.flatMap(([label, fill], k) => {
      const [x, y] = [LEFT + (k % 3) * 118, top + Math.floor(k / 3) * LINE];
      return [svg("rect", { x, y, width: 10, height: 10, fill }), svg("text", { x: x + 14, y: y + 9 }, label)];
    });
  const [left, width] = [LEFT + 70, (RIGHT - LEFT - 140) / legend.length];
  return [
    ...legend.map(([, fill], k) => svg("rect", { x: left + k * width, y: top, width: width + 0.5, height: 10, fill })),
    svg("text", { x: left - 5, y: top + 9, "text-anchor": "end" }, `${isCut ? "≤ " : ""}${formatNumber(ends[0], 4)}`),
    svg("text", { x: RIGHT - 65, y: top + 9 }, `${isCut ? "≥ " : ""}${formatNumber(ends[1], 4)}`),
  ];
}

function drawing(chart: MapChart, title?: string): { made: SVGElement; nearest(left: number, top: number): number } {
  const { x, y, values, legend, ends } = chart;
  const bottom = TOP + (y ? MAP_HEIGHT : STRIP_HEIGHT);
  const [across, up] = [spansOf(x), y ? spansOf(y) : () => [0, 1] as const];
  const points = [...values.keys()];
  const [xScale, yScale] = [scaleOf(points.map(across), LEFT, RIGHT), scaleOf(points.map(up), bottom, TOP)];
  const dot = points.length > 1000 ? 1.2 : 2.2;
  const boxes = points.map((point) => {
    const [[left, right], [low, high]] = [across(point).map(xScale.place), up(point).map(yScale.place)];
    const [wide, tall] = [x.isGrid ? 0 : dot, !y || y.isGrid ? 0 : dot];
    return [left - wide, high - tall, right + wide, low + tall];
  });
  const paths = new Map<string, string[]>();
  boxes.forEach((box, point) => {
    const [fill, [left, top, right, low]] = [chart.colourOf(point), box.map((end) => end.toFixed(2))];
    if (fill && box.every(Number.isFinite))
      (paths.get(fill) ?? paths.set(fill, []).get(fill)!).push(`M${left},${top}H${right}V${low}H${left}z`);
  });
  const [above, height] = [title ? 22 : 0, bottom + 42 + LINE * (ends ? 1 : Math.ceil(legend.length / 3))];
  const made = svg(
    "svg",
    {
      viewBox: `0 ${-above} ${WIDTH} ${above + height}`,
      role: "img",
      "aria-label": `${chart.name}, by ${x.name}${y ? ` and ${y.name}` : ""}`,
      ...FONT,
    },
    title && svg("text", { x: (LEFT + RIGHT) / 2, y: -4, "text-anchor": "middle", "font-size": 13 }, title),
    ...[...paths].map(([fill, parts]) => svg("path", { d: parts.join(""), fill, "shape-rendering": "crispEdges" })),
    svg("rect", { x: LEFT, y: TOP, width: RIGHT - LEFT, height: bottom - TOP, fill: "none", stroke: INKS.grid }),
    ...xScale.ticks.map(({ value, label }) =>
      svg("text", { x: xScale.place(value), y: bottom + 14, "text-anchor": "middle" }, label),
    ),
    ...(y ? yScale.ticks : []).map(({ value, label }) =>
      svg("text", { x: LEFT - 6, y: yScale.place(value) + 4, "text-anchor": "end" }, label),
    ),
    svg("text", { x: (LEFT + RIGHT) / 2, y: bottom + 29, "text-anchor": "middle" }, x.name),
    y &&
      y.name !== chart.name &&
      svg("text", { transform: `translate(12 ${(TOP + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, y.name),
    ...legendOf(chart, bottom + 38),
  );
  const nearest = (left: number, top: number): number => {
    const distances = boxes.map(([a, b, c, d]) =>
      Math.hypot(Math.max(a - left, left - c, 0), Math.max(b - top, top - d, 0)),
    );
    return points.reduce((best, point) =>
      distances[point] < distances[best] || Number.isNaN(distances[best]) ? point : best,
    );
  };
  return { made, nearest };
}

export function mapChart(name: string, make: () => MapChart): HTMLElement {
  return region(html("figure", { class: "chart map", "data-name": name }), () => {
    const chart = make();
    const { made, nearest } = drawing(chart);
    const axes = chart.y && chart.y.name !== name ? [chart.x, chart.y] : [chart.x];
    made.onpointermove = made.onpointerdown = ({ currentTarget, clientX, clientY }) => {
      const shown = currentTarget as SVGElement;
      const { left, top, width } = shown.getBoundingClientRect();
      const point = nearest(((clientX - left) * WIDTH) / width, ((clientY - top) * WIDTH) / width);
      const value = chart.values[point];
      const place = axes.map((axis) => `${axis.name} ${Number(axis.values[point].toPrecision(5))}`).join(", ");
      shown.parentElement!.querySelector("output")!.textContent =
        `${place}: ${typeof value === "string" ? value : formatNumber(value, 6)}`;
    };
    const rows = (): (string | number)[][] =>
      chart.values.map((value, point) => [...axes.map((axis) => axis.values[point]), value]);
    const saving = downloads(
      name,
      () => [[...axes.map((axis) => axis.name), name], rows()],
      () => drawing(chart, name).made,
    );
    return [
      html("figcaption", {}, html("b", {}, name)),
      made,
      html("footer", {}, html("output", { class: "readout" }), saving),
    ];
  });
}
