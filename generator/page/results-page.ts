import { toBase64 } from "../../runtime/core/base64.js";
import type { Diagnostic, Root } from "../../runtime/core/errors.js";
import { short } from "../../runtime/core/names.js";
import type { Values } from "../../runtime/core/results.js";
import type { Presentation } from "../../runtime/report/presentation.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { writtenEquations } from "../inspect/latex-files.js";
import type { PageCurves, PageData, PageRoots, PageSolve } from "./data.js";
import { htmlPage } from "./html.js";
import { pageSolve } from "./solves.js";

/** What a run leaves, also one that failed. */
export interface RunRecord {
  readonly name: string;
  readonly model?: AnalyzedModel;
  readonly results: readonly (readonly [Presentation, parameters: Values])[];
  readonly diagnostics: readonly Diagnostic[];
  /** Those behind a failure of the Blanchard–Kahn conditions. */
  readonly failedRoots?: readonly Root[];
}

const MOST_CHANGES_NAMED = 3;

/** JSON for a script element. Arrays go as bytes, since printing their digits would be most of the page's cost. */
function toJson(data: PageData): string {
  const pack = (_: string, value: unknown): unknown =>
    value instanceof Float64Array
      ? { "": toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) }
      : value;
  return JSON.stringify(data, pack).replaceAll("<", "\\u003c");
}

/** Several solves are told apart by number, and by the parameters that differ among them. */
function labelled({ results, model }: RunRecord): Pick<PageData, "solves" | "roots" | "plots"> {
  const sets = results.filter(([{ role }]) => role === "solve").map(([, parameters]) => parameters);
  const changing = Object.keys(sets[0] ?? {}).filter((name) =>
    sets.some((set) => !Object.is(set[name], sets[0][name])),
  );
  const [solves, roots, plots]: [PageSolve[], PageRoots[], PageCurves[]] = [[], [], []];
  const sequels: [place: number, PageSolve][] = [];
  for (const [presentation, parameters] of results) {
    const { role, blocks } = presentation;
    let { label } = presentation;
    if (role === "aside") plots.push(...pageSolve(presentation).curves);
    else if (role === "sequel" || role === "preface")
      sequels.push([Math.max(0, solves.length - Number(role === "sequel")), pageSolve(presentation)]);
    else if (role === "solve" || sets.length === 0) {
      const changes = changing.map((name) => `${name} = ${short(parameters[name])}`);
      label = [label, ...changes.slice(0, MOST_CHANGES_NAMED)].join(", ");
      if (sets.length !== 1) label = `${solves.length + 1}. ${label}`;
      solves.push({ ...pageSolve(presentation, model?.labels), label });
    }
    for (const { eigenvalues, determinacy } of blocks.filter((block) => block.kind === "roots")) {
      if (JSON.stringify(roots.at(-1)?.eigenvalues) === JSON.stringify(eigenvalues)) roots.pop();
      roots.push({ label, eigenvalues, determinacy });
    }
  }
  for (const [place, own] of sequels)
    solves[Math.min(place, solves.length)] = {
      ...(solves[place] ?? own),
      tables: [...own.tables, ...(solves[place]?.tables ?? [])],
    };
  return { solves, roots, plots };
}

export function resultsPage(run: RunRecord): string {
  const { name, model, diagnostics, failedRoots } = run;
  const { solves, roots, plots } = labelled(run);
  const isNew = failedRoots && JSON.stringify(failedRoots) !== JSON.stringify(roots.at(-1)?.eigenvalues);
  const data: PageData = {
    name,
    longNames: [...(model?.labels ?? [])].flatMap(([own, { longName }]) =>
      longName && longName !== own ? [[own, longName] as const] : [],
    ),
    solves,
    roots: isNew ? [...roots, { label: "the failed solve", eigenvalues: failedRoots }] : roots,
    plots,
    equations: model ? writtenEquations(model) : [],
    diagnostics,
  };
  const body = `<noscript>This page draws its charts with JavaScript.</noscript>
<script id="results" type="application/json">${toJson(data)}</script>`;
  return htmlPage(model?.file ?? name, `${name}: results`, body);
}
