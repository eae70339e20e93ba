import type { EstimationStep } from "../../commands/data/estimation.js";
import type { Circumstances } from "../../commands/session.js";
import type { Model } from "../../core/model.js";
import { inTextIf, type Presentation, type Table } from "../presentation.js";
import { forecastCurves, forecastTable, presentSmoother, spanOf } from "./history.js";
import { background } from "./lists.js";

const DENSITY = 4;

function startTable({ start, priors }: EstimationStep): Table {
  const rows = Object.keys(start.values);
  const columns = ["value", ...(priors ? ["prior mean", "prior s.d."] : [])];
  return {
    kind: "table",
    title: "First values",
    rows,
    columns,
    valueAt: (i, j) => (j === 0 ? start.values[rows[i]] : priors![rows[i]][j === 1 ? "mean" : "deviation"]),
    format: { decimals: 4 },
    notes: priors && rows.map((name) => priors[name].shape),
    csv: { file: "start", key: "name", headers: columns, notes: priors && "prior" },
  };
}

export function presentEstimation(
  step: EstimationStep,
  model: Model,
  { variables, parameters }: Circumstances,
): Presentation {
  const { start, priors, smoother, forecast, observations, observed, steadyState } = step;
  const sample = `${observed.join(", ")} over ${spanOf(observations, smoother?.dates)}`;
  const prior = priors ? `, and the log prior ${start.logPrior.toFixed(DENSITY)}` : "";
  const verdict = `At the first values, the log likelihood is ${start.logLikelihood.toFixed(DENSITY)}${prior}.`;
  const fan = forecast && forecastCurves("Forecast", forecast, variables, smoother?.variables);
  return {
    label: "estimation",
    summary: `Estimation on ${sample}. ${verdict}`,
    role: "solve",
    blocks: [
      { kind: "remark", lines: [[`Estimation on ${sample}.`], [verdict]] },
      ...(Object.keys(start.values).length > 0 ? [startTable(step)] : []),
      ...inTextIf(Object.keys(start.values).length === 0, smoother ? presentSmoother(smoother, variables) : []),
      ...(fan ? [forecastTable(fan), fan] : []),
      ...(steadyState ? background(model, "Steady state", steadyState, parameters) : []),
    ],
  };
}
