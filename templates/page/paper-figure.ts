// Charts as they go into a paper: with their titles and one legend, and nothing that needs the page.

import { colour, stroke, svg } from "./dom.js";
import { FONT, HEIGHT, LEFT, WIDTH, plot, type Chart } from "./plot.js";

/** More columns than this are too small to read on a printed page. */
const MOST_COLUMNS = 4;
const [TITLE, LINE] = [24, 15];
/** The width of a character, as a share of the font's size. */
const CHARACTER = 0.55;

function title(text: string, width: number, size: number): SVGElement {
  const fitting = Math.min(size, width / (CHARACTER * text.length));
  return svg("text", { x: width / 2, y: -7, "text-anchor": "middle", "font-size": fitting, fill: "#000" }, text);
}

function wrapped(text: string, width: number): string[] {
  return (
    text.match(new RegExp(`\\S.{0,${Math.floor(width / (CHARACTER * FONT["font-size"]))}}(?=\\s|$)|\\S+`, "g")) ?? []
  );
}

export function paperFigure(charts: readonly Chart[]): SVGElement {
  const [{ subject, about = [] }] = charts;
  const isPanel = charts.length > 1;
  const columns = Math.min(MOST_COLUMNS, Math.ceil(Math.sqrt(charts.length)));
  const [width, bottom] = [columns * WIDTH, Math.ceil(charts.length / columns) * (TITLE + HEIGHT)];
  const titleOf = ({ name, longName = name }: Chart): string =>
    charts.filter((other) => other.longName === longName).length > 1 ? `${longName} (${name})` : longName;
  const cells = charts.map((chart, k) =>
    svg(
      "g",
      { transform: `translate(${(k % columns) * WIDTH} ${TITLE + Math.floor(k / columns) * (TITLE + HEIGHT)})` },
      title(`${titleOf(chart)}${isPanel ? "" : `: ${subject}`}`, WIDTH, 12),
      plot(chart),
    ),
  );
  const series = charts.flatMap(({ lines, bars = [], shades = [] }) => [...lines, ...bars, ...shades]);
  const legend = [...new Map(series.map((line) => [line.label, line]))];
  const below = [
    ...(legend.length > 1 ? legend : []).flatMap(([label, own]) =>
      wrapped(label, width - LEFT).map((text, k) => ({
        text,
        fill: colour(own.colour),
        line: k === 0 ? own : undefined,
      })),
    ),
    ...about
      .flatMap((sentence) => wrapped(sentence, width - LEFT))
      .map((text) => ({ text, fill: FONT.fill, line: undefined })),
  ];
  const top = isPanel ? TITLE + 4 : 0;
  return svg(
    "svg",
    { viewBox: `0 ${-top} ${width} ${top + bottom + LINE * below.length + 6}`, ...FONT },
    isPanel && title(`${subject[0].toUpperCase()}${subject.slice(1)}`, width, 15),
    ...cells,
    ...below.flatMap(({ text, fill, line }, i) => {
      const y = bottom + LINE * (i + 1) - 3;
      return [
        line && stroke(line.colour, line.dashes ?? "none", LEFT - 30, y - 4),
        svg("text", { x: LEFT, y, fill }, text),
      ];
    }),
  );
}
