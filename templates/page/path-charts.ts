import type { PageCurves } from "../../generator/page/data.js";
import { labelOf, periodOf } from "../../runtime/core/dates.js";
import type { Curve } from "../../runtime/report/presentation.js";
import { html, note, swatch } from "./dom.js";
import { lineChart, periodsFrom, type Line } from "./line-chart.js";
import type { View } from "./view.js";

/** With more charts than this, only the first group's start open. */
const MOST_OPEN = 400;

const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

const grid = (charts: readonly HTMLElement[]): HTMLElement => html("div", { class: "grid" }, ...charts);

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

/** Stacked bars for each name, under one legend. */
function stackedCharts(view: View, block: PageCurves): HTMLElement {
  const curves = block.curves.filter(({ name }) => view.matches(name));
  const labels = unique(curves.flatMap(({ parts }) => parts!.map(([label]) => label)));
  const colourOf = (label: string): number => labels.indexOf(label) + Number(labels.indexOf(label) >= DARK);
  const charts = curves.map((curve) => {
    const total = { ...lineOf(block, curve, "total", DARK), isThin: true };
    const bars = curve.parts!.map(([label, y]) => ({ label, colour: colourOf(label), x: total.x, y }));
    const { name } = curve;
    return lineChart({
      name,
      longName: view.longNames.get(name),
      subject: block.subject,
      axis: block.axis,
      lines: [total],
      bars,
      dates: datesOn(block),
    });
  });
  const legend = html(
    "p",
    { class: "legend" },
    ...labels.map((label) => html("span", {}, swatch(colourOf(label)), label)),
  );
  return html("div", {}, note(block.note), legend, html("div", { class: "grid wide" }, ...charts));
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
  const charts = names
    .filter((name) => !still.includes(name))
    .map((name) => {
      const lines = layers.flatMap(([{ label, colour }, curves], k) => {
        const curve = byName[k].get(name);
        return curve ? linesOf(curves, curve, label, colour) : [];
      });
      return lineChart({ name, longName: view.longNames.get(name), subject, axis, lines, dates, shades });
    });
  return html(
    "div",
    {},
    note(layers.find(([, curves]) => curves.note)?.[1].note),
    layers.length === 1 && shadeLegend(first),
    grid(charts),
    still.length > 0 && note(`No ${section === "Responses" ? "response" : "movement"}: ${still.join(", ")}.`),
  );
}

/** The charts of one section. Those of each shock or state can be folded away, and are drawn when first opened. */
export function sectionCharts(view: View, section: PageCurves["section"]): Node[] {
  const all = view.solves.flatMap((solve) =>
    solve.curves.filter((curves) => curves.section === section).map((curves): Layer => [solve, curves]),
  );
  const groups = unique(all.map(([, { group }]) => group));
  return groups.map((group, index) => {
    const layers = all.filter(([, curves]) => curves.group === group);
    if (group === undefined) return chartsOf(view, layers);
    const longName = view.longNames.get(group);
    const folded = html(
      "details",
      { "data-group": group },
      html("summary", {}, section === "Policies" && "Along ", html("b", {}, group), longName && ` ${longName}`),
    );
    const fill = (): void => void (folded.childElementCount === 1 && folded.append(chartsOf(view, layers)));
    folded.ontoggle = fill;
    folded.open =
      index === 0 || groups.length * layers[0][1].curves.filter(({ name }) => view.matches(name)).length <= MOST_OPEN;
    if (folded.open) fill();
    return folded;
  });
}

export function requestedPlots(plots: readonly PageCurves[]): Node[] {
  const charts = plots.map((plot) => {
    const lines = plot.curves.flatMap((curve, colour) => linesOf(plot, curve, curve.name, colour));
    const chart = lineChart({
      name: lines.map(({ label }) => label).join(", "),
      subject: plot.subject,
      axis: plot.axis,
      lines,
      shades: shadesOf(plot),
    });
    chart.firstElementChild!.replaceChildren(...lines.flatMap(({ label, colour }) => [swatch(colour), `${label} `]));
    return chart;
  });
  const shaded = plots.find(({ shading }) => shading);
  return charts.length > 0 ? [html("div", {}, shaded && shadeLegend(shaded), grid(charts))] : [];
}
