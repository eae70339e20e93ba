import type { PageCurves } from "../../generator/page/data.js";
import { labelOf, periodOf } from "../../runtime/core/dates.js";
import type { Curve } from "../../runtime/report/presentation.js";
import { dashesOf, html, note, swatch } from "./dom.js";
import { lineChart, panelDownloads } from "./line-chart.js";
import { type Chart, type Line, periodsFrom } from "./plot.js";
import { firstOf, folding, type View } from "./view.js";

/** With more charts than this, only the first group's start open. */
const MOST_OPEN = 60;
/** A long panel starts with so many charts. */
const FIRST_CHARTS = 12;
/** Dashes would blur a longer path. */
const LONGEST_DASHED = 200;

const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

/** Data and totals are dark, so that they stand out from any solve's colour. */
const DARK = 6;

function lineOf({ x }: PageCurves, { values: y, reference, band }: Curve, label: string, colour: number): Line {
  return { label, colour, x: typeof x === "number" ? periodsFrom(x, y) : x, y, reference, band };
}

/** A curve's line, with those that go with it. A forecast joins up with its past. */
function linesOf(curves: PageCurves, curve: Curve, label: string, colour: number): Line[] {
  const own = lineOf(curves, curve, label, colour);
  const { beside = [], peers = [], past } = curve;
  const others = beside.map(([name, y]) => ({ label: name, colour: DARK, x: own.x, y, isThin: true }));
  if (peers.length > 0)
    return [own, ...peers.map(([name, y], k) => ({ ...own, label: name, colour: colour + k + 1, y }))].map((line) => ({
      ...line,
      isThin: true,
    }));
  if (!past) return [own, ...others];
  const joined = (values: Float64Array): Float64Array => Float64Array.of(past.at(-1)!, ...values);
  const band = own.band && { lower: joined(own.band.lower), upper: joined(own.band.upper) };
  return [
    { label: "history", colour: DARK, x: periodsFrom(1 - past.length, past), y: past },
    { ...own, x: Float64Array.of(0, ...own.x), y: joined(own.y), band },
    ...others,
  ];
}

function datesOn({ x, dates, curves }: PageCurves): Map<number, string> | undefined {
  if (!dates || typeof x !== "number") return undefined;
  const first = periodOf(dates[0]);
  const earlier = first ? (curves[0].past?.length ?? 0) : 0;
  const before = Array.from({ length: earlier }, (_, k) => labelOf({ ...first!, count: first!.count - earlier + k }));
  return new Map([...before, ...dates].map((date, k) => [x - earlier + k, date]));
}

/** A grid of charts, with buttons to save it whole. */
function panel(
  view: View,
  block: PageCurves,
  names: readonly string[],
  chartOf: (name: string) => Chart,
): (Node | false)[] {
  const [shown, more] = firstOf(view, `all of ${block.section} ${block.group}`, names, FIRST_CHARTS);
  const charts = shown.map((name) => lineChart(name, () => chartOf(name)));
  return [
    names.length > 1 && panelDownloads(block, () => names.map(chartOf)),
    html("div", { class: block.section === "Decomposition" ? "grid wide" : "grid" }, ...charts),
    more,
  ];
}

/** Stacked bars for each name, under one legend. */
function stackedCharts(view: View, block: PageCurves): HTMLElement {
  const curves = new Map(block.curves.filter(({ name }) => view.matches(name)).map((curve) => [curve.name, curve]));
  const labels = unique([...curves.values()].flatMap(({ parts }) => parts!.map(([label]) => label)));
  const colourOf = (label: string): number => labels.indexOf(label) + Number(labels.indexOf(label) >= DARK);
  const chartOf = (name: string): Chart => {
    const total = { ...lineOf(block, curves.get(name)!, "total", DARK), isThin: true };
    const bars = curves.get(name)!.parts!.map(([label, y]) => ({ label, colour: colourOf(label), x: total.x, y }));
    const { subject, axis } = block;
    return { name, longName: view.longNames.get(name), subject, axis, lines: [total], bars, dates: datesOn(block) };
  };
  const legend = html(
    "p",
    { class: "legend" },
    ...labels.map((label) => html("span", {}, swatch(colourOf(label)), label)),
  );
  return html(
    "div",
    {},
    block.run && html("h3", {}, block.run),
    note(block.note),
    legend,
    ...panel(view, block, [...curves.keys()], chartOf),
  );
}

/** The shades take the colours after the first, which is the line's. */
const shadesOf = ({ x, shading = [] }: PageCurves): Line[] =>
  shading.map(([label, y], k) => ({ label, colour: k + 1 + Number(k + 1 >= DARK), x: periodsFrom(x as number, y), y }));

function shadeLegend(curves: PageCurves): HTMLElement | undefined {
  const shades = shadesOf(curves).map(({ label, colour }) => html("span", { class: "shade" }, swatch(colour), label));
  return (
    curves.shading &&
    html("p", { class: "legend" }, html("span", {}, swatch(DARK), "linear, without constraints"), ...shades)
  );
}

type Layer = readonly [solve: View["solves"][number], curves: PageCurves];

/** What the layers say of themselves: once if they agree, and else each under its label. */
function sentencesOf(layers: readonly Layer[], part: "impulse" | "units"): string[] {
  const own = layers.flatMap(([{ label }, curves]) =>
    curves[part] ? [[label, curves[part].replace(/\.?$/, ".")]] : [],
  );
  const texts = unique(own.map(([, text]) => text));
  return texts.length > 1 ? own.map(([label, text]) => `${label}: ${text}`) : texts;
}

/** A chart for each name that the search finds, with a line for each solve that has it. */
function chartsOf(view: View, layers: readonly Layer[]): HTMLElement {
  const [[, first]] = layers;
  const { subject, axis, section } = first;
  if (section === "Decomposition") return html("div", {}, ...layers.map(([, curves]) => stackedCharts(view, curves)));
  const dates = layers.every(([, own]) => own.dates?.[0] === first.dates?.[0]) ? datesOn(first) : undefined;
  const byName = layers.map(([, { curves }]) => new Map(curves.map((curve) => [curve.name, curve])));
  const names = unique(byName.flatMap((curves) => [...curves.keys()])).filter(view.matches);
  const still = names.filter((name) => byName.every((curves) => curves.get(name)?.isStill ?? !curves.has(name)));
  // Shades of several solves could not be told apart.
  const shades = layers.length === 1 ? shadesOf(first) : [];
  const about = [...sentencesOf(layers, "impulse"), ...sentencesOf(layers, "units")];
  const chartOf = (name: string): Chart => {
    const lines = layers.flatMap(([{ label, colour }, curves], k) => {
      const curve = byName[k].get(name);
      const dashes = layers.length > 1 && (curve?.values.length ?? 0) <= LONGEST_DASHED ? dashesOf(colour) : undefined;
      const own = curve ? linesOf(curves, curve, label, colour) : [];
      return own.map((line) => (line.label === label ? { ...line, dashes } : line));
    });
    return { name, longName: view.longNames.get(name), subject, about, axis, lines, dates, shades };
  };
  const [stillShown, moreStill] = firstOf(view, `still in ${section} ${first.group}`, still, FIRST_CHARTS);
  return html(
    "div",
    {},
    note([...about, layers.find(([, curves]) => curves.note)?.[1].note ?? ""].join(" ").trim()),
    layers.length === 1 && shadeLegend(first),
    ...panel(
      view,
      first,
      names.filter((name) => !still.includes(name)),
      chartOf,
    ),
    still.length > 0 &&
      note(
        `No ${section === "Responses" ? "response" : "movement"}: ${stillShown.join(", ")}${moreStill ? ", …" : "."}`,
      ),
    moreStill,
  );
}

/** The charts of one section. Those of each shock or state can be folded away. */
export function sectionCharts(view: View, section: PageCurves["section"]): Node[] {
  const found = ({ curves }: PageCurves): number => curves.filter(({ name }) => view.matches(name)).length;
  const all = view.solves.flatMap((solve) =>
    solve.curves
      .filter((curves) => curves.section === section && found(curves) > 0)
      .map((curves): Layer => [solve, curves]),
  );
  const groups = unique(all.map(([, { group }]) => group));
  const [shown, more] = firstOf(view, `groups of ${section}`, groups, FIRST_CHARTS);
  const parts = shown.map((group, index) => {
    const layers = all.filter(([, curves]) => curves.group === group);
    if (group === undefined) return chartsOf(view, layers);
    const longName = view.longNames.get(group);
    const summary = html(
      "summary",
      {},
      section === "Policies" && "Along ",
      html("b", {}, group),
      longName && ` ${longName}`,
    );
    const startsOpen = index === 0 || groups.length * found(layers[0][1]) <= MOST_OPEN;
    const folded = folding(view, `${section} ${group}`, startsOpen, summary, () => [chartsOf(view, layers)]);
    folded.dataset.group = group;
    return folded;
  });
  return more ? [...parts, more] : parts;
}

export function requestedPlots(view: View, all: readonly PageCurves[]): Node[] {
  const plots = all.filter(({ curves }) => curves.some(({ name }) => view.matches(name)));
  const charts = plots.map((plot): Chart => {
    const lines = plot.curves.flatMap((curve, colour) => linesOf(plot, curve, curve.name, colour));
    const name = `${lines.map(({ label }) => label).join(", ")}${plot.run ? ` (${plot.run})` : ""}`;
    return { name, subject: plot.subject, axis: plot.axis, lines, shades: shadesOf(plot) };
  });
  const figures = charts.map((chart, k) =>
    lineChart(
      chart.name,
      () => chart,
      () => [
        ...chart.lines.flatMap(({ label, colour }) => [swatch(colour), `${label} `]),
        plots[k].run ? `(${plots[k].run})` : "",
      ],
    ),
  );
  const shaded = plots.find(({ shading }) => shading);
  return plots.length > 0
    ? [html("div", {}, shaded && shadeLegend(shaded), html("div", { class: "grid" }, ...figures))]
    : [];
}
