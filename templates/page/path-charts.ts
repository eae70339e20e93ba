import type { Series } from "../../runtime/program/session.js";
import { html, note, swatch } from "./dom.js";
import { lineChart, periodsFrom, type Line } from "./line-chart.js";
import type { View } from "./view.js";

const SMALLEST_RESPONSE = 1e-10;
/** With more charts than this, only the first shock's start open. */
const MOST_OPEN = 400;

const namesIn = (records: readonly (object | undefined)[]): string[] => [
  ...new Set(records.flatMap((record) => Object.keys(record ?? {}))),
];
const own = <Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

type Solve = View["solves"][number];
type Curve = Pick<Line, "x" | "y" | "reference">;

/** A chart for each name that the search finds, with a line for each solve that has it. */
function chartsOf(
  view: View,
  names: readonly string[],
  subject: string,
  axis: string,
  curveOf: (solve: Solve, name: string) => Curve | undefined,
): HTMLElement[] {
  return names.map((name) => {
    const lines = view.solves.flatMap((solve) => {
      const curve = curveOf(solve, name);
      return curve ? { ...curve, label: solve.label, colour: solve.colour } : [];
    });
    return lineChart({ name, longName: view.longNames.get(name), subject, axis, lines });
  });
}

const grid = (charts: readonly HTMLElement[]): HTMLElement => html("div", { class: "grid" }, ...charts);

export function responseCharts(view: View): Node[] {
  const shocks = namesIn(view.solves.map(({ irfs }) => irfs));
  return shocks.map((shock, index) => {
    const responses = view.solves.map(({ irfs }) => own(irfs, shock));
    const names = namesIn(responses).filter(view.matches);
    const longName = view.longNames.get(shock);
    const group = html(
      "details",
      { "data-shock": shock },
      html("summary", {}, html("b", {}, shock), longName && ` ${longName}`),
    );
    const fill = (): void => {
      if (group.childElementCount > 1) return;
      const moving = names.filter((name) =>
        responses.some((paths) => own(paths, name)?.some((value) => Math.abs(value) > SMALLEST_RESPONSE)),
      );
      const still = names.filter((name) => !moving.includes(name));
      const charts = chartsOf(view, moving, `response to ${longName ?? shock}`, "period", ({ irfs }, name) => {
        const y = own(own(irfs, shock), name);
        return y && { x: periodsFrom(1, y), y, reference: 0 };
      });
      group.append(html("div", {}, grid(charts), still.length > 0 && note(`No response: ${still.join(", ")}.`)));
    };
    group.ontoggle = fill;
    group.open = index === 0 || shocks.length * names.length <= MOST_OPEN;
    if (group.open) fill();
    return group;
  });
}

export function pathCharts(view: View): Node[] {
  const all = view.solves.flatMap(({ paths }) => paths ?? []);
  const names = namesIn(all.map(({ series }) => series)).filter(view.matches);
  const charts = chartsOf(view, names, "path", "period", ({ paths }, name) => {
    const y = own(paths?.series, name);
    return y && { x: periodsFrom(paths!.firstPeriod, y), y, reference: own(paths!.steadyState, name) };
  });
  return all.length > 0 ? [html("div", {}, note(all.find((paths) => paths.note)?.note), grid(charts))] : [];
}

export function requestedPlots(plots: readonly Series[]): Node[] {
  const charts = plots.map(({ paths, firstPeriod }) => {
    const lines = paths.map(([label, y], colour) => ({ label, colour, x: periodsFrom(firstPeriod, y), y }));
    const chart = lineChart({
      name: lines.map(({ label }) => label).join(", "),
      subject: "path",
      axis: "period",
      lines,
    });
    chart.firstElementChild!.replaceChildren(...lines.flatMap(({ label, colour }) => [swatch(colour), `${label} `]));
    return chart;
  });
  return charts.length > 0 ? [grid(charts)] : [];
}

export function policyCharts(view: View): Node[] {
  return namesIn(view.solves.map(({ slices }) => slices)).flatMap((state) => {
    const along = view.solves.map(({ slices }) => own(slices, state));
    const policies = (["jumps", "nextStates"] as const).flatMap((part) => {
      const label = (name: string): string => (part === "jumps" ? name : `next ${name}`);
      // A next state that this state does not move, or that is a lag of a variable shown already, tells nothing.
      const names = namesIn(along.map((slice) => slice?.[part])).filter(
        (name) =>
          part === "jumps" ||
          (!name.endsWith(")") &&
            along.some(
              (slice) => slice && Math.abs(slice[part][name][0] - slice[part][name].at(-1)!) > SMALLEST_RESPONSE,
            )),
      );
      const shown = names.filter(view.matches);
      return chartsOf(view, shown.map(label), `policy along ${state}`, state, ({ slices }, title) => {
        const slice = own(slices, state);
        return slice && { x: slice.levels, y: slice[part][shown.find((name) => label(name) === title)!] };
      });
    });
    const errors = chartsOf(view, ["Euler error, log10"], `along ${state}`, state, ({ slices }) => {
      const slice = own(slices, state);
      return slice && { x: slice.levels, y: slice.eulerErrors };
    });
    return [html("h3", {}, `Along ${state}`), grid([...policies, ...errors])];
  });
}
