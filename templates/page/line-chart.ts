import { formatNumber } from "../../runtime/report/numbers.js";
import { colour, html, svg, whenInView } from "./dom.js";
import { downloads } from "./download.js";

export interface Line {
  readonly label: string;
  readonly colour: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** A level to compare with, drawn dashed. */
  readonly reference?: number;
}

export interface Chart {
  readonly name: string;
  readonly longName?: string;
  /** What it is a chart of, for the saved image and its file's name. */
  readonly subject: string;
  readonly axis: string;
  readonly lines: readonly Line[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [300, 180, 52, 288, 8, 148];
export const FONT = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: "#444" };

export const periodsFrom = (first: number, { length }: Float64Array): Float64Array =>
  Float64Array.from({ length }, (_, t) => first + t);

interface Scale {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  place(value: number): number;
}

function scaleOf(series: readonly Iterable<number>[], from: number, to: number, leastStep = 0): Scale {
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

const horizontal = ({ lines, axis }: Chart): Scale =>
  scaleOf(
    lines.map(({ x }) => x),
    LEFT,
    RIGHT,
    axis === "period" ? 1 : 0,
  );

function plot(chart: Chart): SVGElement {
  const { lines, axis } = chart;
  const x = horizontal(chart);
  const y = scaleOf(
    lines.flatMap((line) => [line.y, [line.reference ?? NaN]]),
    BOTTOM - 4,
    TOP,
  );
  const level = (value: number, style: Record<string, string>): SVGElement =>
    svg("line", { x1: LEFT, x2: RIGHT, y1: y.place(value), y2: y.place(value), ...style });
  return svg(
    "g",
    FONT,
    ...y.ticks.flatMap(({ value, label }) => [
      level(value, { stroke: "#e8eaed" }),
      svg("text", { x: LEFT - 6, y: y.place(value) + 4, "text-anchor": "end" }, label),
    ]),
    ...x.ticks.map(({ value, label }) =>
      svg("text", { x: x.place(value), y: BOTTOM + 13, "text-anchor": "middle" }, label),
    ),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 5, "text-anchor": "middle", fill: "#666" }, axis),
    ...lines.map(
      ({ reference }) => reference !== undefined && level(reference, { stroke: "#777", "stroke-dasharray": "3 3" }),
    ),
    ...lines.map((line) =>
      svg("polyline", {
        points: Array.from(line.y, (value, t) =>
          Number.isFinite(value) ? `${x.place(line.x[t]).toFixed(2)},${y.place(value).toFixed(2)}` : "",
        ).join(" "),
        fill: "none",
        stroke: colour(line.colour),
        "stroke-width": line.y.length > 300 ? 0.7 : 1.8,
        "stroke-linejoin": "round",
      }),
    ),
  );
}

function forPaper(chart: Chart): SVGElement {
  const legend = chart.lines.length > 1 ? chart.lines : [];
  const title = `${chart.longName ?? chart.name}: ${chart.subject}`;
  return svg(
    "svg",
    { viewBox: `0 -22 ${WIDTH} ${HEIGHT + 26 + 14 * legend.length}`, ...FONT },
    svg(
      "text",
      { x: WIDTH / 2, y: -6, "text-anchor": "middle", "font-size": Math.min(12, 560 / title.length), fill: "#000" },
      title,
    ),
    plot(chart),
    ...legend.map((line, i) =>
      svg("text", { x: LEFT, y: HEIGHT + 12 + 14 * i, fill: colour(line.colour) }, `— ${line.label}`),
    ),
  );
}

/** Shows the values nearest to the pointer, or to a place chosen with the arrow keys. */
function addReadout(drawing: SVGElement, chart: Chart): HTMLElement {
  const scale = horizontal(chart);
  const places = [...new Set(chart.lines.flatMap(({ x }) => [...x]))].sort((a, b) => a - b);
  const cursor = drawing.appendChild(svg("line", { y1: TOP, y2: BOTTOM }));
  const readout = html("output", { class: "readout" });
  let current = -1;
  const show = (index: number): void => {
    const at = places[(current = Math.max(0, Math.min(places.length - 1, index)))];
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, `${scale.place(at)}`);
    cursor.setAttribute("stroke", "#999");
    const values = chart.lines
      .filter(({ x }) => x.includes(at))
      .map((line) =>
        html("b", { style: `color:${colour(line.colour)}` }, ` ${formatNumber(line.y[line.x.indexOf(at)], 6)}`),
      );
    readout.replaceChildren(`${chart.axis} ${Number(at.toPrecision(5))}:`, ...values);
  };
  drawing.onpointermove = drawing.onpointerdown = ({ clientX }) => {
    const { left, width } = drawing.getBoundingClientRect();
    const distances = places.map((at) => Math.abs(scale.place(at) - ((clientX - left) * WIDTH) / width));
    show(distances.indexOf(Math.min(...distances)));
  };
  drawing.onkeydown = ({ key }) =>
    void (/^Arrow(Left|Right)$/.test(key) && show(current + (key === "ArrowLeft" ? -1 : 1)));
  drawing.onpointerleave = drawing.onblur = () => {
    cursor.removeAttribute("stroke");
    readout.replaceChildren();
  };
  return readout;
}

export function lineChart(chart: Chart): HTMLElement {
  const { name, longName, subject, axis, lines } = chart;
  const caption = html("figcaption", { title: longName ?? name }, html("b", {}, name), longName && ` ${longName}`);
  const figure = html("figure", { class: "chart", "data-name": name }, caption);
  return whenInView(figure, () => {
    const drawing = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, tabindex: 0, role: "img", "aria-label": `${longName ?? name}: ${subject}` },
      plot(chart),
    );
    const rows = (): (string | number)[][] =>
      lines.flatMap(({ label, x, y }) => Array.from(y, (value, t) => [label, x[t], value]));
    const saving = downloads(
      `${name} ${subject}`,
      () => [["series", axis, name], rows()],
      () => forPaper(chart),
    );
    figure.append(drawing, html("footer", {}, addReadout(drawing, chart), saving));
  });
}
