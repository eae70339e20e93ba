import type { CheckStep } from "../../commands/check.js";
import { counted } from "../../core/names.js";
import type { Determinacy } from "../../core/results.js";
import type { Presentation, Remark, Table } from "../presentation.js";

export const VERDICTS: Record<Determinacy["verdict"], string> = {
  determinate: "The Blanchard–Kahn conditions hold: the model has one stable solution.",
  indeterminate: "Too few roots are explosive: the model has many stable solutions (indeterminacy).",
  unstable: "Too many roots are explosive: the model has no stable solution.",
  "rank-failure": "The counts agree, but the rank condition fails: the model has no unique stable solution.",
};

export function countRoots({ explosiveRoots, forwardVariables }: Determinacy): string {
  return `${counted(explosiveRoots, "explosive root")} for ${counted(forwardVariables, "forward-looking variable")}.`;
}

export function presentCheck({ eigenvalues, determinacy }: CheckStep): Presentation {
  const { verdict, explosiveRoots } = determinacy;
  const table: Table = {
    kind: "table",
    title: "Eigenvalues",
    rows: eigenvalues.map((_, index) => String(index + 1)),
    columns: ["modulus", "real", "imaginary"],
    valueAt: (i, j) => eigenvalues[i][(["modulus", "re", "im"] as const)[j]],
    format: { decimals: 4 },
    notes: eigenvalues.map((_, index) => (index >= eigenvalues.length - explosiveRoots ? "explosive" : undefined)),
    offPage: true,
  };
  const remark: Remark = {
    kind: "remark",
    lines: [[countRoots(determinacy)], [VERDICTS[verdict], verdict === "determinate" ? "good" : "bad"]],
  };
  return { label: "check", role: "aside", blocks: [table, remark, { kind: "roots", eigenvalues, determinacy }] };
}
