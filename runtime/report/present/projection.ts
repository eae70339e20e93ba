import type { PolicySlice, ProjectionStep } from "../../commands/projection.js";
import type { Circumstances } from "../../commands/session.js";
import { stochSimulOptions } from "../../commands/stoch-simul-options.js";
import type { Model } from "../../core/model.js";
import { counted } from "../../core/names.js";
import { isTurned } from "../../projection/frame.js";
import type { Grid } from "../../projection/grid.js";
import { MOMENT_SAMPLE } from "../../projection/law.js";
import { formatFixed } from "../numbers.js";
import type { Curves, Presentation, Table } from "../presentation.js";
import { LEVELS, background } from "./lists.js";
import { SMALLEST_MOVE } from "./series.js";
import { presentOutcomes } from "./stoch-simul.js";

/** The method and its accuracy, in three sentences. */
export function describeProjection({
  scheme,
  gridSize,
  iterations,
  eulerErrors,
  pathErrors,
}: Pick<ProjectionStep, "gridSize" | "iterations" | "eulerErrors" | "pathErrors"> & { readonly scheme: Grid }): string {
  const method =
    scheme.method === "piecewise"
      ? "Piecewise linear policies"
      : scheme.method === "smolyak"
        ? `Smolyak polynomials of layer ${[...new Set(scheme.layer)].length > 1 ? scheme.layer.join(", ") : scheme.layer[0]}${scheme.layerSum ? `, with cross terms to layer ${scheme.layerSum}` : ""}`
        : `${Array.isArray(scheme.degree) ? "Tensor-product" : "Complete"} Chebyshev polynomials of degree ${[scheme.degree].flat().join(", ")}`;
  return (
    `${method}, on ${counted(gridSize, "node")}. Converged in ${counted(iterations, "iteration")}. ` +
    `Euler errors off the grid, in log10: mean ${formatFixed(eulerErrors.mean, 1)}, largest ${formatFixed(eulerErrors.max, 1)}` +
    (pathErrors
      ? `; on the economy's path, ${formatFixed(pathErrors.mean, 1)} and ${formatFixed(pathErrors.max, 1)}.`
      : ".")
  );
}

function presentPolicies({ policyAt: policies, domain }: ProjectionStep): Table {
  const parts = [
    ["states", "state"],
    ["jumps", ""],
    ["nextStates", "next period"],
  ] as const;
  const rows = parts.flatMap(([part, note]) =>
    Object.keys(policies[0][part]).flatMap((name) => {
      if (part === "jumps" || Object.hasOwn(domain, name)) return [{ part, name, note: note as string }];
      return part === "states" ? [{ part, name, note: "read only by followers" }] : [];
    }),
  );
  return {
    kind: "table",
    title: "Policies",
    rows: rows.map(({ name }) => name),
    columns: policies.map(() => ""),
    valueAt: (i, j) => policies[j][rows[i].part][rows[i].name],
    format: LEVELS,
    notes: rows.map(({ note }) => note),
  };
}

function presentSlice(state: string, { levels, jumps, nextStates, eulerErrors }: PolicySlice): Curves {
  // A next state that this state does not move, or that is a lag of a variable shown already, tells nothing.
  const telling = Object.entries(nextStates).filter(
    ([name, values]) => !name.endsWith(")") && Math.abs(values[0] - values.at(-1)!) > SMALLEST_MOVE,
  );
  return {
    kind: "curves",
    section: "Policies",
    group: state,
    title: "Along",
    of: state,
    subject: `policy along ${state}`,
    axis: state,
    x: levels,
    curves: [
      ...Object.entries(jumps).map(([name, values]) => ({ name, values })),
      ...telling.map(([name, values]) => ({ name: `next ${name}`, values })),
      { name: "Euler error, log10", values: eulerErrors },
    ],
  };
}

export function presentProjection(step: ProjectionStep, model: Model, circumstances: Circumstances): Presentation {
  const options = stochSimulOptions(circumstances);
  const summary = describeProjection(step);
  const states = Object.keys(step.domain);
  const domain: Table = {
    kind: "table",
    title: "Global solution",
    corner: "state",
    rows: states,
    columns: ["from", "to"],
    valueAt: (i, j) => step.domain[states[i]]![j],
    format: LEVELS,
    footnotes: [
      ...(isTurned(step.axes)
        ? ["These are the ranges that the economy visits. The grid is turned to its principal axes within them."]
        : []),
      ...(step.followers.length > 0
        ? [`Computed along the path, as nothing else reads them: ${step.followers.join(", ")}.`]
        : []),
    ],
  };
  return {
    label: step.scheme.method,
    summary,
    role: "solve",
    blocks: [
      ...background(model, "Steady state", step.steadyState, circumstances.parameters),
      domain,
      { kind: "remark", lines: [[summary]] },
      ...(step.policyAt.length > 0 ? [presentPolicies(step)] : []),
      ...Object.entries(step.slices).map(([state, slice]) => presentSlice(state, slice)),
      ...presentOutcomes(step, model, { ...options, periods: options.periods || options.drop + MOMENT_SAMPLE.periods }),
    ],
  };
}
