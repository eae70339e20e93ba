import type { Circumstances } from "../../runtime/commands/session.js";
import type { Diagnostic, Root } from "../../runtime/core/errors.js";
import type { Values } from "../../runtime/core/results.js";
import { describeValues } from "../../runtime/report/labels.js";
import type { Presentation } from "../../runtime/report/presentation.js";
import type { AnalyzedModel } from "../analyze/model.js";
import { writtenEquations } from "../inspect/latex-files.js";
import type { PageCurves, PageData, PageRoots, PageSolve } from "./data.js";
import { labelsOf } from "./labels.js";
import { pageSolve } from "./solves.js";

/** One result, as the terminal or the page shows it. */
export interface Presented {
  readonly presentation: Presentation;
  readonly circumstances: Circumstances;
  /** Where several runs are compared: the values that tell its run from the others. */
  readonly set?: Values;
}

/** What a run leaves, also one that failed. */
export interface RunRecord {
  readonly name: string;
  readonly model?: AnalyzedModel;
  readonly results: readonly Presented[];
  readonly diagnostics: readonly Diagnostic[];
  /** Those behind a failure of the Blanchard–Kahn conditions. */
  readonly failedRoots?: readonly Root[];
}

type Arranged = Pick<PageData, "solves" | "roots" | "plots">;

/** Each solve with the results that go with it, and the rest apart. */
function arranged({ results, model }: RunRecord): Arranged {
  const solving = results.some(({ presentation }) => presentation.role === "solve") ? "solve" : "prelude";
  const compared = results.filter(({ presentation }) => presentation.role === solving);
  const labels = labelsOf(compared, model?.shocks ?? []);
  const [solves, roots, plots]: [PageSolve[], PageRoots[], PageCurves[]] = [[], [], []];
  const sequels: [place: number, PageSolve][] = [];
  for (const result of results) {
    const { presentation, set } = result;
    const { role, blocks } = presentation;
    const label =
      role === solving
        ? labels[solves.length]
        : [presentation.label, set && describeValues(set)].filter(Boolean).join(", ");
    if (role === "aside")
      plots.push(...pageSolve(presentation).curves.map((plot) => (set ? { ...plot, run: describeValues(set) } : plot)));
    else if (role === "sequel" || role === "preface")
      sequels.push([Math.max(0, solves.length - Number(role === "sequel")), pageSolve(presentation)]);
    else if (role === solving) solves.push({ ...pageSolve(presentation, model?.labels), label });
    for (const { eigenvalues, determinacy } of blocks.filter((block) => block.kind === "roots")) {
      if (areSame(roots.at(-1)?.eigenvalues, eigenvalues)) roots.pop();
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

const areSame = (some: readonly Root[] | undefined, others: readonly Root[]): boolean =>
  some?.length === others.length && some.every(({ re, im }, i) => re === others[i].re && im === others[i].im);

export type PageModel = Pick<PageData, "longNames" | "equations">;

/** What stays the same from run to run. */
export function pageModel(model: AnalyzedModel | undefined): PageModel {
  return {
    longNames: [...(model?.labels ?? [])].flatMap(([own, { longName }]) =>
      longName && longName !== own ? [[own, longName] as const] : [],
    ),
    equations: model ? writtenEquations(model) : [],
  };
}

export function pageResults(run: RunRecord): Omit<PageData, keyof PageModel> {
  const { name, diagnostics, failedRoots } = run;
  const { solves, roots, plots } = arranged(run);
  const isNew = failedRoots && !areSame(roots.at(-1)?.eigenvalues, failedRoots);
  const failed = isNew ? [{ label: "the failed solve", eigenvalues: failedRoots }] : [];
  return { name, solves, roots: [...roots, ...failed], plots, diagnostics };
}
