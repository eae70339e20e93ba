import type { ResidOutput } from "../../commands/resid.js";
import type { Circumstances } from "../../commands/session.js";
import type { SteadyStep } from "../../commands/steady.js";
import type { ParametersOutput } from "../../commands/values.js";
import type { Model } from "../../core/model.js";
import { staticEquations } from "../../steady/residuals.js";
import { inTextIf, type Presentation, type Table } from "../presentation.js";
import { LEVELS, WHOLE, namedList } from "./lists.js";

export function presentSteady(
  { steadyState, multipliers }: SteadyStep,
  model: Model,
  { parameters }: Circumstances,
): Presentation {
  const blocks = [
    namedList(model, "Steady state", steadyState),
    ...(multipliers ? [namedList(model, "The planner's multipliers", multipliers)] : []),
    ...inTextIf(false, [namedList(model, "Parameters", parameters)]),
  ];
  return { label: "steady state", role: "prelude", blocks };
}

/** Each long-run equation's residual, beside its tag or else its text. */
export function presentResiduals({ residuals }: ResidOutput, model: Model): Presentation {
  const equations = staticEquations(model);
  const table: Table = {
    kind: "table",
    title: "Residuals of the static equations",
    corner: "equation",
    rows: equations.map((_, index) => String(index + 1)),
    columns: ["line", "residual"],
    valueAt: (i, j) => (j === 0 ? equations[i].line : residuals[i]),
    format: [WHOLE, LEVELS],
    notes: equations.map(({ name, text }) => name ?? text),
    offPage: true,
  };
  return { label: "residuals", role: "aside", blocks: [table] };
}

export function presentParameters(_: ParametersOutput, model: Model, { parameters }: Circumstances): Presentation {
  return { label: "parameters", role: "aside", blocks: [namedList(model, "Parameters", parameters)] };
}
