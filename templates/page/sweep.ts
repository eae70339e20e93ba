// The page of a sweep: its verdicts and its measures, by one or two of the things that were swept.

import type { SweepPageData } from "../../generator/page/sweep-data.js";
import { counted, short } from "../../runtime/core/names.js";
import type { SweepVerdict } from "../../runtime/sweep/point-solver.js";
import { type Child, colour, html, note, swatch } from "./dom.js";
import { lineChart, panelDownloads } from "./line-chart.js";
import { update } from "./live.js";
import { type MapAxis, type MapChart, mapChart } from "./map-chart.js";
import type { Chart } from "./plot.js";
import { diagnosticText } from "./results.js";
import { firstOf } from "./view.js";

const [FIRST_MEASURES, MOST_CURVES] = [12, 6];

const VERDICT_COLOURS: Readonly<Record<SweepVerdict, string>> = {
  determinate: colour(0),
  indeterminate: colour(4),
  unstable: colour(1),
  "rank-failure": colour(3),
  unsolvable: "#999",
};

/** From dark to light with even steps in lightness, so that it reads in grey too. */
const STEPS = 24;
const SCALE = Array.from(
  { length: STEPS },
  (_, k) => `hsl(${270 - (215 * k) / (STEPS - 1)} 62% ${24 + (36 * k) / (STEPS - 1)}%)`,
);

/** Some of the sweep's points, seen along two axes. */
interface Slice {
  readonly x: MapAxis;
  readonly y?: MapAxis;
  readonly verdicts: readonly SweepVerdict[];
  valuesOf(measure: string): Float64Array;
}

const distinct = (values: Float64Array): number[] => [...new Set(values)].sort((a, b) => a - b);

function verdictMap({ x, y, verdicts }: Slice): MapChart {
  const legend = Object.entries(VERDICT_COLOURS).filter(([verdict]) => verdicts.includes(verdict as SweepVerdict));
  return { name: "verdict", x, y, values: verdicts, legend, colourOf: (point) => VERDICT_COLOURS[verdicts[point]] };
}

/** The scale leaves out this share at each end, if that shortens it by this factor. */
const [TAIL, FAR] = [0.05, 3];

function measureMap({ x, y, valuesOf }: Slice, name: string): MapChart {
  const values = valuesOf(name);
  const finite = values.filter(Number.isFinite).sort();
  const tail = Math.floor(TAIL * finite.length);
  const [inner, whole] = [tail, 0].map((skipped) => [finite[skipped], finite.at(-1 - skipped)!]);
  // A few far values would leave one colour for all the rest.
  const isCut = whole[1] - whole[0] > FAR * (inner[1] - inner[0]) && inner[1] > inner[0];
  const [low, high] = isCut ? inner : whole;
  const stepOf = (value: number): number =>
    Math.min(STEPS - 1, Math.max(0, Math.floor((STEPS * (value - low)) / (high - low || 1))));
  const scale =
    finite.length > 0
      ? { legend: SCALE.map((fill) => ["", fill] as const), ends: [low, high] as const, isCut }
      : { legend: [] };
  return { name, x, y, values: [...values], colourOf: (point) => SCALE[stepOf(values[point])], ...scale };
}

function scatter({ x, valuesOf }: Slice, name: string): MapChart {
  const values = valuesOf(name);
  return { name, x, y: { name, values, isGrid: false }, values: [...values], legend: [], colourOf: () => colour(0) };
}

/** The values of the second axis that get a curve. */
function levelsOf({ y }: Slice): (number | undefined)[] {
  if (!y) return [undefined];
  const all = distinct(y.values);
  return all.length <= MOST_CURVES
    ? all
    : Array.from({ length: MOST_CURVES }, (_, k) => all[Math.round((k * (all.length - 1)) / (MOST_CURVES - 1))]);
}

const labelOf = ({ y }: Slice, level: number | undefined): string => (y ? `${y.name} = ${short(level!, 6)}` : "value");

function curves(slice: Slice, name: string): Chart {
  const { x, y } = slice;
  const values = slice.valuesOf(name);
  const lines = levelsOf(slice).map((level, own) => {
    const points = [...values.keys()]
      .filter((point) => y?.values[point] === level)
      .sort((a, b) => x.values[a] - x.values[b]);
    return {
      label: labelOf(slice, level),
      colour: own,
      x: Float64Array.from(points, (point) => x.values[point]),
      y: Float64Array.from(points, (point) => values[point]),
    };
  });
  return { name, subject: `by ${x.name}`, axis: x.name, lines };
}

export function showSweep(root: HTMLElement, data: SweepPageData): void {
  const swept: MapAxis[] = data.axes
    .flatMap(({ names, isGrid = false }) => names.map((name) => ({ name, isGrid })))
    .map((axis, k) => ({ ...axis, values: data.columns[k] }));
  const longest = swept.toSorted((a, b) => distinct(b.values).length - distinct(a.values).length);
  const chosen = new Map<string, string | undefined>([
    ["Across", longest[0].name],
    ["Up", longest[1]?.name],
  ]);
  const opened = new Set<string>();
  const view = { isOpen: (part: string) => opened.has(part), setOpen: (part: string) => (opened.add(part), draw()) };

  function choice(label: string, key: string, options: readonly string[]): HTMLElement {
    const select = html(
      "select",
      {},
      ...options.map((text) => html("option", text === chosen.get(key) ? { selected: "" } : {}, text)),
    );
    select.onchange = () => {
      const [before, other] = [chosen.get(key), { Across: "Up", Up: "Across" }[key]];
      if (other && chosen.get(other) === select.value) chosen.set(other, before);
      chosen.set(key, select.value);
      const place = [...controls.querySelectorAll("select")].indexOf(select);
      draw();
      controls.querySelectorAll("select")[place].focus();
    };
    return html("label", {}, `${label} `, select);
  }

  const [controls, main] = [html("p", { class: "controls" }), html("main")];

  function draw(): void {
    const [x, y] = ["Across", "Up"].map((key) => swept.find(({ name }) => name === chosen.get(key)));
    const held = swept
      .filter((axis) => axis.isGrid && axis !== x && axis !== y)
      .map((axis) => ({ ...axis, key: `= ${axis.name}`, all: distinct(axis.values).map(String) }));
    for (const { key, all } of held) if (!chosen.has(key)) chosen.set(key, all[0]);
    const points = [...data.verdicts.keys()].filter((point) =>
      held.every(({ key, values }) => `${values[point]}` === chosen.get(key)),
    );
    const picked = (values: Float64Array): Float64Array => Float64Array.from(points, (point) => values[point]);
    const slice: Slice = {
      x: { ...x!, values: picked(x!.values) },
      y: y && { ...y, values: picked(y.values) },
      verdicts: points.map((point) => data.verdicts[point]),
      valuesOf: (measure) => picked(data.columns[swept.length + data.measures.indexOf(measure)]),
    };
    controls.replaceChildren(
      ...(y ? ["Across", "Up"] : []).map((key) =>
        choice(
          key,
          key,
          swept.map(({ name }) => name),
        ),
      ),
      ...held.map(({ name, key, all }) => choice(`${name} =`, key, all)),
    );
    update(main, ...sectionsOf(slice));
  }

  function sectionsOf(slice: Slice): (HTMLElement | false)[] {
    const [shown, more] = firstOf(view, "measures", data.measures, FIRST_MEASURES);
    const isGrid = swept.every((axis) => axis.isGrid) || swept.length === 1;
    const maps = (make: (slice: Slice, name: string) => MapChart): HTMLElement =>
      html("div", { class: "grid wide" }, ...shown.map((name) => mapChart(name, () => make(slice, name))));
    const section = (title: string, ...content: Child[]): HTMLElement =>
      html("section", { id: title.toLowerCase() }, html("h2", {}, title), ...content);
    const all = (): Chart[] => data.measures.map((name) => curves(slice, name));
    const lines = (): Child[] => [
      slice.y &&
        html(
          "p",
          { class: "legend" },
          ...levelsOf(slice).map((level, k) => html("span", {}, swatch(k), labelOf(slice, level))),
        ),
      shown.length > 1 && panelDownloads({ subject: `by ${slice.x.name}`, axis: slice.x.name }, all),
      html("div", { class: "grid" }, ...shown.map((name) => lineChart(name, () => curves(slice, name)))),
    ];
    return [
      section(
        "Verdicts",
        html(
          "div",
          { class: "grid wide" },
          mapChart("verdict", () => verdictMap(slice)),
        ),
      ),
      shown.length > 0 &&
        section(
          isGrid ? "Curves" : "Points",
          note("A point with no solution is left out."),
          ...(isGrid ? lines() : [maps(scatter)]),
          more,
        ),
      shown.length > 0 && slice.y !== undefined && section("Maps", maps(measureMap)),
    ];
  }

  const counts = Object.entries(data.counts)
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(", ");
  const sampled =
    data.verdicts.length < data.points
      ? ` The page draws ${data.verdicts.length} of them, evenly spaced; sweep.csv has all.`
      : "";
  const about = `A sweep of ${counted(data.points, "point")}${data.fixed && `, with ${data.fixed}`}: ${counts}.${sampled}`;
  root.append(
    html("header", {}, html("h1", {}, data.model), note(about), ...data.diagnostics.map(diagnosticText), controls),
    main,
  );
  draw();
}
