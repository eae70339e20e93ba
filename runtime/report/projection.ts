import type { Grid } from "../projection/grid.js";
import type { PolicyAt } from "../projection/solution.js";
import type { ProjectionStep } from "../results.js";
import { formatFixed, formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable, joinParts } from "./table.js";
import { counted } from "./text.js";

/** The method and its accuracy, in three sentences. */
export function describeProjection({
  scheme,
  gridSize,
  iterations,
  eulerErrors,
}: Pick<ProjectionStep, "gridSize" | "iterations" | "eulerErrors"> & { readonly scheme: Grid }): string {
  const method =
    scheme.method === "piecewise"
      ? "Piecewise linear policies"
      : scheme.method === "smolyak"
        ? `Smolyak polynomials of layer ${[...new Set(scheme.layer)].length > 1 ? scheme.layer.join(", ") : scheme.layer[0]}`
        : `${Array.isArray(scheme.degree) ? "Tensor-product" : "Complete"} Chebyshev polynomials of degree ${[scheme.degree].flat().join(", ")}`;
  return (
    `${method}, on ${counted(gridSize, "node")}. Converged in ${counted(iterations, "iteration")}. ` +
    `Euler errors off the grid, in log10: mean ${formatFixed(eulerErrors.mean, 1)}, largest ${formatFixed(eulerErrors.max, 1)}.`
  );
}

function formatPolicies(policies: readonly PolicyAt[], style: Style): string {
  const rowsOf = (part: keyof PolicyAt, note: string): { label: string; cells: string[]; note: string }[] =>
    Object.keys(policies[0][part]).map((label) => ({
      label,
      cells: policies.map((policy) => formatNumber(policy[part][label], 6)),
      note,
    }));
  const rows = [...rowsOf("states", "state"), ...rowsOf("jumps", ""), ...rowsOf("nextStates", "next period")];
  return formatSection("POLICIES", [formatTable({ rows }, style)], style);
}

export function formatProjection(step: ProjectionStep, style: Style): string {
  const rows = Object.entries(step.domain).map(([label, ends]) => ({
    label,
    cells: ends.map((end) => formatNumber(end, 6)),
  }));
  const domain = formatTable({ corner: "state", columns: ["from", "to"], rows }, style);
  return joinParts([
    formatSection("GLOBAL SOLUTION", [formatProse(describeProjection(step), style), domain], style),
    step.policyAt.length > 0 ? formatPolicies(step.policyAt, style) : "",
  ]);
}
