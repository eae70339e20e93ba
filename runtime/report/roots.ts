import type { CheckStep, Determinacy } from "../results.js";
import { formatNumber } from "./numbers.js";
import { paint, type Style } from "./style.js";
import { formatProse, formatSection, formatTable } from "./table.js";
import { counted } from "./text.js";

export const VERDICTS: Record<Determinacy["verdict"], string> = {
  determinate: "The Blanchard–Kahn conditions hold: the model has one stable solution.",
  indeterminate: "Too few roots are explosive: the model has many stable solutions (indeterminacy).",
  unstable: "Too many roots are explosive: the model has no stable solution.",
  "rank-failure": "The counts agree, but the rank condition fails: the model has no unique stable solution.",
};

export function countRoots({ explosiveRoots, forwardVariables }: Determinacy): string {
  return `${counted(explosiveRoots, "explosive root")} for ${counted(forwardVariables, "forward-looking variable")}.`;
}

export function formatRoots({ eigenvalues, determinacy }: CheckStep, style: Style): string {
  const { verdict, explosiveRoots } = determinacy;
  const rows = eigenvalues.map(({ modulus, re, im }, index) => ({
    label: String(index + 1),
    cells: [modulus, re, im].map((value) => formatNumber(value, 4)),
    note: index >= eigenvalues.length - explosiveRoots ? "explosive" : undefined,
  }));
  const words = paint(formatProse(VERDICTS[verdict], style), verdict === "determinate" ? "green" : "red", style);
  const table = formatTable({ columns: ["modulus", "real", "imaginary"], rows }, style);
  return formatSection("EIGENVALUES", [table, `${formatProse(countRoots(determinacy), style)}\n${words}`], style);
}
