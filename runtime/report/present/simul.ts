import type { Circumstances } from "../../commands/session.js";
import type { SimulStep } from "../../commands/simul.js";
import type { Model } from "../../core/model.js";
import { counted, inWords } from "../../core/names.js";
import { inTextIf, type Curves, type Presentation } from "../presentation.js";
import { background } from "./lists.js";
import { presentPaths } from "./series.js";

const PERIODS_SHOWN = [0, 1, 2, 4, 8, 20];

export function presentSimul(step: SimulStep, model: Model, { options, parameters }: Circumstances): Presentation {
  const { paths, shockPaths, firstPeriod, periods, terminal, iterations, largestResidual, learntIn = [] } = step;
  const news =
    learntIn.length > 0 ? [`news in period${learntIn.length > 1 ? "s" : ""} ${inWords(learntIn.map(String))}`] : [];
  const residual = largestResidual < 1e-12 ? "below 1e-12" : largestResidual.toExponential(0);
  const accuracy = `Solved in ${counted(iterations, "iteration")}; the largest residual is ${residual}.`;
  const curves: Curves = {
    ...presentPaths("Perfect foresight", firstPeriod, paths, terminal, shockPaths),
    details: [counted(periods, "period"), ...news],
    lastPeriod: periods,
    inText: { periods: PERIODS_SHOWN, last: periods, centre: "last" },
    csv: { file: "paths" },
  };
  return {
    label: "perfect foresight",
    summary: `Perfect foresight over ${curves.details!.join(", with ")}. ${accuracy}`,
    role: "solve",
    blocks: [
      ...inTextIf(options.print !== false, [curves, { kind: "remark", lines: [[accuracy]] }]),
      ...background(model, "Terminal values", terminal, parameters),
    ],
  };
}
