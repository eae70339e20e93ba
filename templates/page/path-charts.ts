import type { PageCurves } from "../../generator/page/data.js";
import type { Curve } from "../../runtime/report/presentation.js";
import { html, note, swatch } from "./dom.js";
import { lineChart, periodsFrom, type Line } from "./line-chart.js";
import type { View } from "./view.js";

/** With more charts than this, only the first group's start open. */
const MOST_OPEN = 400;

const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

const grid = (charts: readonly HTMLElement[]): HTMLElement => html("div", { class: "grid" }, ...charts);

function lineOf({ x }: PageCurves, { values: y, reference }: Curve, label: string, colour: number): Line {
  return { label, colour, x: typeof x === "number" ? periodsFrom(x, y) : x, y, reference };
}

type Layer = readonly [solve: View["solves"][number], curves: PageCurves];

/** A chart for each name that the search finds, with a line for each solve that has it. */
function chartsOf(view: View, layers: readonly Layer[]): HTMLElement {
  const [[, { subject, axis, section }]] = layers;
  const byName = layers.map(([, { curves }]) => new Map(curves.map((curve) => [curve.name, curve])));
  const names = unique(byName.flatMap((curves) => [...curves.keys()])).filter(view.matches);
  const still = names.filter((name) => byName.every((curves) => curves.get(name)?.isStill ?? !curves.has(name)));
  const charts = names
    .filter((name) => !still.includes(name))
    .map((name) => {
      const lines = layers.flatMap(([{ label, colour }, curves], k) => {
        const curve = byName[k].get(name);
        return curve ? lineOf(curves, curve, label, colour) : [];
      });
      return lineChart({ name, longName: view.longNames.get(name), subject, axis, lines });
    });
  return html(
    "div",
    {},
    note(layers.find(([, curves]) => curves.note)?.[1].note),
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
    const lines = plot.curves.map((curve, colour) => lineOf(plot, curve, curve.name, colour));
    const chart = lineChart({
      name: lines.map(({ label }) => label).join(", "),
      subject: plot.subject,
      axis: plot.axis,
      lines,
    });
    chart.firstElementChild!.replaceChildren(...lines.flatMap(({ label, colour }) => [swatch(colour), `${label} `]));
    return chart;
  });
  return charts.length > 0 ? [grid(charts)] : [];
}
