import { chooseFilter } from "../../runtime/analysis/filters.js";
import type { Diagnostic, Root } from "../../runtime/errors.js";
import type { Options } from "../../runtime/program/options.js";
import type { Series } from "../../runtime/program/session.js";
import type { Step, Values } from "../../runtime/results.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { writtenEquations } from "../inspect/latex-files.js";
import type { PageData, PageRoots, PageSolve } from "./data.js";
import { htmlPage } from "./html.js";
import { MOST_PERIODS, solveOf } from "./solves.js";

/** What a run leaves, also one that failed. */
export interface RunRecord {
  readonly name: string;
  readonly model?: AnalyzedModel;
  readonly steps: readonly (readonly [Step, Options, parameters: Values])[];
  readonly plots: readonly Series[];
  readonly diagnostics: readonly Diagnostic[];
  /** Those behind a failure of the Blanchard–Kahn conditions. */
  readonly failedRoots?: readonly Root[];
}

const MOST_CHANGES_NAMED = 3;

/** JSON for a script element. Arrays go as bytes, since printing their digits would be most of the page's cost. */
function toJson(data: PageData): string {
  const pack = (_: string, value: unknown): unknown =>
    value instanceof Float64Array
      ? { "": Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") }
      : value;
  return JSON.stringify(data, pack).replaceAll("<", "\\u003c");
}

/** Several solves are told apart by number, and by the parameters that differ among them. */
function labelled({ steps }: RunRecord): Pick<PageData, "solves" | "roots"> {
  const solved = steps.filter(([{ command }]) => command !== "steady" && command !== "check");
  const sets = solved.map(([, , parameters]) => parameters);
  const changing = Object.keys(sets[0] ?? {}).filter((name) =>
    sets.some((set) => !Object.is(set[name], sets[0][name])),
  );
  const solves: PageSolve[] = [];
  const roots: PageRoots[] = [];
  for (const [step, options, parameters] of steps) {
    let label = "check";
    if (step.command !== "check" && (step.command !== "steady" || solved.length === 0)) {
      const solve = solveOf(step, parameters, chooseFilter(options)?.title);
      const changes = changing.map((name) => `${name} = ${Number(parameters[name].toPrecision(4))}`);
      label = [solve.label, ...changes.slice(0, MOST_CHANGES_NAMED)].join(", ");
      if (solved.length !== 1) label = `${solves.length + 1}. ${label}`;
      solves.push({ ...solve, label });
    }
    if (!("eigenvalues" in step)) continue;
    if (JSON.stringify(roots.at(-1)?.eigenvalues) === JSON.stringify(step.eigenvalues)) roots.pop();
    roots.push({ label, eigenvalues: step.eigenvalues, determinacy: step.determinacy });
  }
  return { solves, roots };
}

export function resultsPage(run: RunRecord): string {
  const { name, model, diagnostics, failedRoots } = run;
  const { solves, roots } = labelled(run);
  const isNew = failedRoots && JSON.stringify(failedRoots) !== JSON.stringify(roots.at(-1)?.eigenvalues);
  const data: PageData = {
    name,
    longNames: [...(model?.labels ?? [])].flatMap(([own, { longName }]) =>
      longName && longName !== own ? [[own, longName] as const] : [],
    ),
    solves,
    roots: isNew ? [...roots, { label: "the failed solve", eigenvalues: failedRoots }] : roots,
    plots: run.plots.map(({ paths, firstPeriod }) => ({
      firstPeriod,
      paths: paths.map(([own, values]) => [own, values.subarray(0, MOST_PERIODS)]),
    })),
    equations: model ? writtenEquations(model) : [],
    diagnostics,
  };
  const body = `<noscript>This page draws its charts with JavaScript.</noscript>
<script id="results" type="application/json">${toJson(data)}</script>`;
  return htmlPage(model?.file ?? name, `${name}: results`, body);
}
