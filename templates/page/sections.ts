import type { PageData } from "../../generator/page/data.js";
import { html, note } from "./dom.js";
import { typeset } from "./math.js";
import { requestedPlots, sectionCharts } from "./path-charts.js";
import { rootCharts } from "./roots.js";
import { decompositions, paperTables, tables } from "./tables.js";
import { firstOf } from "./view.js";
import type { View } from "./view.js";

const FIRST_EQUATIONS = 12;

function equationsOf(data: PageData, view: View): Node[] {
  const found = data.equations.filter(
    ({ title, latex }) => view.matches(title) || view.matches(latex.replaceAll("\\_", "_")),
  );
  const [shown, more] = firstOf(view, "equations", found, FIRST_EQUATIONS);
  const rows = shown.map(({ title, latex }) =>
    html("div", { class: "equation" }, note(title), typeset(html("div", { "data-tex": latex }, latex))),
  );
  return more ? [...rows, more] : rows;
}

export type Section = readonly [title: string, about: string, content: () => Node[]];

/** In the page's order. A section without content is not shown. */
export function sectionsOf(data: PageData, view: View, isSearching: boolean): Section[] {
  const asides = data.plots.map((curves, k) => {
    const colour = data.plots.slice(0, k).filter(({ group }) => group === curves.group).length;
    return { label: curves.run ?? `${curves.subject} ${colour + 1}`, colour, curves: [curves], tables: [] };
  });
  const withAsides = { ...view, solves: [...view.solves, ...asides] };
  return [
    ["Estimates", "", () => [...paperTables(view), ...sectionCharts(view, "Estimates")]],
    ["Fit", "The data, and in grey what the model expected a period before.", () => sectionCharts(view, "Fit")],
    [
      "History",
      "What the data say of each period. Bands hold 90%, and grey lines are data.",
      () => sectionCharts(view, "History"),
    ],
    [
      "Decomposition",
      "What each cause added to the deviation from the steady state, which is the line.",
      () => sectionCharts(withAsides, "Decomposition"),
    ],
    [
      "Forecasts",
      "Bands count the shocks to come. A thin line is the forecast without conditions.",
      () => sectionCharts(withAsides, "Forecasts"),
    ],
    ["Policies", "One state varies, and the others are at the steady state.", () => sectionCharts(view, "Policies")],
    ["Responses", "", () => sectionCharts(view, "Responses")],
    [
      "Plots",
      "What rplot asked for.",
      () =>
        requestedPlots(
          view,
          data.plots.filter(({ section }) => section === "Plots"),
        ),
    ],
    [
      "Paths",
      "A dashed line is the steady state; under perfect foresight, the terminal value.",
      () => sectionCharts(view, "Paths"),
    ],
    ["Roots", "", () => rootCharts(isSearching ? [] : data.roots)],
    ["Variance", "Each shock's share of each variable's variance.", () => decompositions(view)],
    ["Tables", "", () => tables(view)],
    ["Equations", "", () => equationsOf(data, view)],
  ];
}
