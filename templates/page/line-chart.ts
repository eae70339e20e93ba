import { formatNumber } from "../../runtime/report/numbers.js";
import { colour, html, INKS, svg } from "./dom.js";
import { downloads } from "./download.js";
import { region } from "./live.js";
import { paperFigure } from "./paper-figure.js";
import { BOTTOM, HEIGHT, TOP, WIDTH, horizontal, plot, type Chart } from "./plot.js";

const placesOf = ({ lines }: Chart): number[] => [...new Set(lines.flatMap(({ x }) => [...x]))].sort((a, b) => a - b);

/** Marks a place on a drawing, and writes its values below. With no place, it clears both. */
function readOut({ currentTarget }: Event, chart: Chart, at?: number): void {
  const drawing = currentTarget as SVGElement;
  const [cursor, readout] = [drawing.lastElementChild!, drawing.parentElement!.querySelector("output")!];
  const x = at === undefined ? 0 : horizontal(chart).place(at);
  const marks = { x1: x, x2: x, stroke: at === undefined ? "none" : INKS.axis, "data-at": at };
  for (const [name, value] of Object.entries(marks)) cursor.setAttribute(name, `${value}`);
  if (at === undefined) return readout.replaceChildren();
  const values = chart.lines
    .filter(({ x }) => x.includes(at))
    .map((line) =>
      html("b", { style: `color:${colour(line.colour)}` }, ` ${formatNumber(line.y[line.x.indexOf(at)], 6)}`),
    );
  readout.replaceChildren(`${chart.dates?.get(at) ?? `${chart.axis} ${Number(at.toPrecision(5))}`}:`, ...values);
}

/** Shows the values nearest to the pointer, or to a place chosen with the arrow keys. */
function addReadout(drawing: SVGElement, chart: Chart): HTMLElement {
  drawing.append(svg("line", { y1: TOP, y2: BOTTOM }));
  drawing.onpointermove = drawing.onpointerdown = (event) => {
    const { left, width } = (event.currentTarget as SVGElement).getBoundingClientRect();
    const scale = horizontal(chart);
    const distance = (at: number): number => Math.abs(scale.place(at) - ((event.clientX - left) * WIDTH) / width);
    readOut(
      event,
      chart,
      placesOf(chart).reduce((best, at) => (distance(at) < distance(best) ? at : best)),
    );
  };
  drawing.onkeydown = (event) => {
    const [places, step] = [placesOf(chart), { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
    const current = places.indexOf(
      Number(((event.currentTarget as SVGElement).lastElementChild as SVGElement).dataset.at),
    );
    if (step) readOut(event, chart, places[Math.max(0, Math.min(places.length - 1, current + step))]);
  };
  drawing.onpointerleave = drawing.onblur = (event: Event) => readOut(event, chart);
  return html("output", { class: "readout" });
}

/** A row for each value: its series, its place, and the value. */
function rowsOf({ lines, bars = [], dates }: Chart): (string | number)[][] {
  return [...lines, ...bars].flatMap(({ label, x, y, band }) =>
    [
      [label, y] as const,
      ...Object.entries(band ?? {}).map(([side, values]) => [`${label} ${side}`, values] as const),
    ].flatMap(([own, values]) => Array.from(values, (value, t) => [own, dates?.get(x[t]) ?? x[t], value])),
  );
}

/** `make` is called only when the chart is drawn. */
export function lineChart(name: string, make: () => Chart, caption?: () => (Node | string)[]): HTMLElement {
  return region(html("figure", { class: "chart", "data-name": name }), () => {
    const chart = make();
    const { longName, subject, axis } = chart;
    const drawing = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, tabindex: 0, role: "img", "aria-label": `${longName ?? name}: ${subject}` },
      plot(chart),
    );
    const saving = downloads(
      `${name} ${subject}`,
      () => [["series", axis, name], rowsOf(chart)],
      () => paperFigure([chart]),
    );
    return [
      html(
        "figcaption",
        { title: longName ?? name },
        ...(caption?.() ?? [html("b", {}, name), longName && ` ${longName}`]),
      ),
      drawing,
      html("footer", {}, addReadout(drawing, chart), saving),
    ];
  });
}

/** Buttons that save several charts as one figure, or one table. */
export function panelDownloads({ subject, axis }: Pick<Chart, "subject" | "axis">, charts: () => Chart[]): HTMLElement {
  const rows = (): (string | number)[][] =>
    charts().flatMap((chart) => rowsOf(chart).map((row) => [chart.name, ...row]));
  const saving = downloads(
    subject,
    () => [["variable", "series", axis, "value"], rows()],
    () => paperFigure(charts()),
  );
  return html("p", { class: "panel" }, "Save as one figure", saving);
}
