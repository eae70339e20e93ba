import type { PageData } from "../../generator/page/data.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import { formatDiagnostic } from "../../runtime/report/diagnostic.js";
import { forgetDetached, html, note, swatch } from "./dom.js";
import { typeset } from "./math.js";
import { requestedPlots, sectionCharts } from "./path-charts.js";
import { rootCharts } from "./roots.js";
import { decompositions, paperTables, tables } from "./tables.js";
import type { View } from "./view.js";

const COMPARED_AT_FIRST = 4;
const TYPING_PAUSE_MS = 120;

function sectionsOf(data: PageData, view: View): [title: string, about: string, content: Node[]][] {
  const equations = data.equations
    .filter(({ title, latex }) => view.matches(title) || view.matches(latex.replaceAll("\\_", "_")))
    .map(({ title, latex }) =>
      html("div", { class: "equation" }, note(title), typeset(html("div", { "data-tex": latex }, latex))),
    );
  const asides = data.plots.map((curves, k) => {
    const colour = data.plots.slice(0, k).filter(({ group }) => group === curves.group).length;
    return { label: `${curves.subject} ${colour + 1}`, colour, curves: [curves], tables: [] };
  });
  const withAsides = { ...view, solves: [...view.solves, ...asides] };
  return [
    ["Estimates", "", [...paperTables(view), ...sectionCharts(view, "Estimates")]],
    ["Fit", "The data, and in grey what the model expected a period before.", sectionCharts(view, "Fit")],
    [
      "History",
      "What the data say of each period. Bands hold 90%, and grey lines are data.",
      sectionCharts(view, "History"),
    ],
    [
      "Decomposition",
      "What each cause added to the deviation from the steady state, which is the line.",
      sectionCharts(withAsides, "Decomposition"),
    ],
    [
      "Forecasts",
      "Bands count the shocks to come. A thin line is the forecast without conditions.",
      sectionCharts(withAsides, "Forecasts"),
    ],
    ["Policies", "One state varies, and the others are at the steady state.", sectionCharts(view, "Policies")],
    ["Responses", "Deviations after an impulse in each shock.", sectionCharts(view, "Responses")],
    ["Plots", "What rplot asked for.", requestedPlots(data.plots.filter(({ section }) => section === "Plots"))],
    [
      "Paths",
      "The dashed line is the steady state; under perfect foresight, the terminal value.",
      sectionCharts(view, "Paths"),
    ],
    ["Roots", "", rootCharts(data.roots)],
    ["Variance", "Each shock's share of each variable's variance.", decompositions(view)],
    ["Tables", "", tables(view)],
    ["Equations", "", equations],
  ];
}

function diagnosticsOf(diagnostics: readonly Diagnostic[]): HTMLElement {
  const shown = (found: Diagnostic): HTMLElement =>
    html("pre", { class: found.severity }, formatDiagnostic(found, { color: false, width: 110 }).trimEnd());
  const others = diagnostics.filter(({ severity }) => severity !== "error");
  const warnings = others.filter(({ severity }) => severity === "warning").length;
  return html(
    "div",
    { class: "diagnostics" },
    ...diagnostics.filter(({ severity }) => severity === "error").map(shown),
    others.length > 0 &&
      html(
        "details",
        warnings > 0 && warnings < 3 ? { open: "" } : {},
        html("summary", {}, `Warnings and notes (${others.length})`),
        ...others.map(shown),
      ),
  );
}

export function showResults(data: PageData): void {
  const longNames = new Map(data.longNames);
  const search = html("input", {
    type: "search",
    placeholder: "Find variables: y, pi",
    "aria-label": "Find variables",
  });
  const boxes = data.solves.map((_, i) =>
    Object.assign(html("input", { type: "checkbox" }), { checked: i < COMPARED_AT_FIRST }),
  );
  const [links, main] = [html("div", { class: "links" }), html("main")];

  function draw(): void {
    const words = search.value
      .toLowerCase()
      .split(",")
      .map((word) => word.trim())
      .filter(Boolean);
    const matches = (name: string): boolean =>
      words.length === 0 ||
      words.some(
        (word) =>
          name.toLowerCase().includes(word) || (word.length > 2 && longNames.get(name)?.toLowerCase().includes(word)),
      );
    const solves = data.solves.map((solve, colour) => ({ ...solve, colour })).filter((_, i) => boxes[i].checked);
    const sections = sectionsOf(data, { solves, longNames, matches }).filter(([, , content]) => content.length > 0);
    links.replaceChildren(...sections.map(([title]) => html("a", { href: `#${title.toLowerCase()}` }, title)));
    main.replaceChildren(
      ...sections.map(([title, about, content]) =>
        html("section", { id: title.toLowerCase() }, html("h2", {}, title), note(about), ...content),
      ),
    );
    forgetDetached();
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(draw, TYPING_PAUSE_MS);
  };
  for (const box of boxes) box.onchange = draw;
  const choices = data.solves.map(({ label, summary }, i) =>
    html("label", { title: summary ?? "" }, boxes[i], swatch(i), label),
  );
  const about =
    choices.length > 1
      ? html("fieldset", {}, html("legend", {}, "Compare"), ...choices)
      : note(data.solves[0]?.summary);
  document.body.prepend(
    html("header", {}, html("h1", {}, data.name), about, diagnosticsOf(data.diagnostics)),
    html("nav", {}, links, search),
    main,
  );
  draw();
}
