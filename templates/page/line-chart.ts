import { formatNumber } from "../../runtime/report/numbers.js";
import { colour, html, INKS, svg } from "./dom.js";
import { downloads } from "./download.js";
import { region } from "./live.js";
import { paperFigure } from "./paper-figure.js";
import { BOTTOM, HEIGHT, TOP, WIDTH, horizontal, plot, type Chart } from "./plot.js";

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
    cursor.setAttribute("stroke", INKS.axis);
    const values = chart.lines
      .filter(({ x }) => x.includes(at))
      .map((line) =>
        html("b", { style: `color:${colour(line.colour)}` }, ` ${formatNumber(line.y[line.x.indexOf(at)], 6)}`),
      );
    readout.replaceChildren(`${chart.dates?.get(at) ?? `${chart.axis} ${Number(at.toPrecision(5))}`}:`, ...values);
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
