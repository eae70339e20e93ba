import type { EstimationStep } from "../../commands/data/estimation.js";
import type { Circumstances } from "../../commands/session.js";
import { stochSimulOptions } from "../../commands/stoch-simul-options.js";
import type { Model } from "../../core/model.js";
import { inTextIf, type Block, type Presentation, type Table } from "../presentation.js";
import { DENSITY, estimateTables, posteriorCurves, sliceCurves } from "./estimates.js";
import { forecastCurves, forecastTable, percent, presentSmoother, spanOf } from "./history.js";
import { background } from "./lists.js";
import { presentMoments } from "./moments.js";
import { presentResponses } from "./series.js";

type Posterior = NonNullable<EstimationStep["posterior"]>;

function posteriorResponses({ irfs, coverage }: Posterior, model: Model): Block[] {
  if (!irfs) return [];
  return presentResponses({ irfs: irfs.mean }, model).map((block) => ({
    ...block,
    details: ["the posterior mean"],
    footnotes: [`Bands hold ${percent(coverage)} of the posterior.`],
    curves: block.curves.map((curve) => ({
      ...curve,
      band: { lower: irfs.lower[block.group!][curve.name], upper: irfs.upper[block.group!][curve.name] },
    })),
  }));
}

/** The tables of `stoch_simul`, for the posterior mean and for each end of the intervals. */
function posteriorMoments({ moments, coverage }: Posterior, model: Model, circumstances: Circumstances): Table[] {
  const options = { ...stochSimulOptions(circumstances), periods: 0 };
  return (moments ? (["mean", "lower", "upper"] as const) : []).flatMap((side) =>
    presentMoments({ moments: moments![side] }, model, options).map((table) => ({
      ...table,
      details: [
        side === "mean" ? "the posterior mean" : `the ${side} end of ${percent(coverage)} intervals`,
        ...(table.details ?? []),
      ],
      ...(side !== "mean" && {
        offText: true,
        isShares: false,
        csv: table.csv && { ...table.csv, file: `${table.csv.file}-${side}` },
      }),
    })),
  );
}

export function presentEstimation(step: EstimationStep, model: Model, circumstances: Circumstances): Presentation {
  const { variables, parameters } = circumstances;
  const { start, priors, mode, posterior, smoother, forecast, observations, observed, steadyState } = step;
  const sample = `Estimation on ${observed.join(", ")} over ${spanOf(observations, smoother?.dates)}.`;
  const prior = priors ? `, and the log prior ${start.logPrior.toFixed(DENSITY)}` : "";
  const verdict = `At the first values, the log likelihood is ${start.logLikelihood.toFixed(DENSITY)}${prior}.`;
  const fan = forecast && forecastCurves("Forecast", forecast, variables, smoother?.variables);
  const estimates = Object.keys(start.values).length > 0;
  return {
    label: "estimation",
    summary: mode || posterior ? sample : `${sample} ${verdict}`,
    role: "solve",
    blocks: [
      { kind: "remark", lines: [[sample], [verdict]] },
      ...(estimates ? estimateTables(step) : []),
      ...(posterior ? posteriorCurves(posterior) : []),
      ...(mode?.slices ? sliceCurves(mode.slices, mode.values, priors !== undefined) : []),
      ...(posterior
        ? [...posteriorMoments(posterior, model, circumstances), ...posteriorResponses(posterior, model)]
        : []),
      ...inTextIf(!estimates, smoother ? presentSmoother(smoother, variables) : []),
      ...(fan ? [forecastTable(fan), fan] : []),
      ...(steadyState ? background(model, "Steady state", steadyState, parameters) : []),
    ],
  };
}
