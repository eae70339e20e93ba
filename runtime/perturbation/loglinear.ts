import type { LinearRule } from "../analysis/linear-rule.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { dense } from "../linalg/matrix.js";

/** The declared variables' logarithms. Auxiliary variables are never reported, so they stay in levels. */
export function logarithmsOf({ variables }: Model, levels: Float64Array, where: string): Float64Array {
  const faulty = variables.flatMap((name, i) =>
    levels[i] > 0 ? [] : [`${name} = ${Number(levels[i].toPrecision(6))}`],
  );
  if (faulty.length === 0) return levels.map((level, i) => (i < variables.length ? Math.log(level) : level));
  throw new SaddlepathError(
    "steady-state",
    `loglinear takes logarithms, but ${where} has ${faulty.slice(0, 10).join(", ")}.`,
    {
      hint: "Remove loglinear, and define the logarithms that you need as variables, such as log_y = log(y).",
    },
  );
}

/** The same rule for log y, whose deviation is that of y over ȳ. */
export function inLogarithms(model: Model, rule: LinearRule): LinearRule {
  const { steadyState, states, g, units } = rule;
  const level = (variable: number | undefined): number =>
    variable !== undefined && variable < model.variables.length ? steadyState[variable] : 1;
  return {
    ...rule,
    steadyState: logarithmsOf(model, steadyState, "the steady state"),
    g: dense(
      g.rows,
      g.cols,
      g.data.map((value, k) => (value * level(states[k % g.cols])) / level(Math.floor(k / g.cols))),
    ),
    units: units.map((unit, variable) => unit / level(variable)),
  };
}
