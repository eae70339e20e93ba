import { SaddlepathError } from "../core/errors.js";
import { counted, indexOfName } from "../core/names.js";
import { conditionalPaths, type Condition } from "../filter/conditional.js";
import { columnOf } from "../filter/propagation.js";
import type { Dense } from "../linalg/matrix.js";
import { forecastFrom, forecastOf, type Forecast, type Outlook } from "./forecast.js";

/** A forecast that keeps to given paths, beside the one that does not. */
export interface ConditionalForecast<Variable extends string = string> {
  readonly conditional: Forecast<Variable>;
  readonly unconditional: Forecast<Variable>;
  /** What the controlled shocks must be, in the constrained periods. */
  readonly controlled: Forecast;
}

/** Each path, in levels from period 1 on, is met by the shock in the same place of `controlled`. */
export function conditionalForecast(
  outlook: Outlook,
  paths: readonly (readonly [variable: string, levels: ArrayLike<number>])[],
  controlled: readonly string[],
  periods: number,
  coverage: number,
): ConditionalForecast {
  const { model, rule, impulses, before, offset } = outlook;
  const names = paths.map(([name]) => name);
  if (paths.length !== controlled.length) {
    const message = `There are paths for ${counted(paths.length, "variable")}, and ${counted(controlled.length, "controlled shock")}.`;
    throw new SaddlepathError("invalid-value", message, {
      hint: "Each variable with a path needs one controlled shock.",
    });
  }
  const longest = Math.max(0, ...paths.map(([, { length }]) => length));
  if (longest > periods)
    throw new SaddlepathError("invalid-value", `A path has ${longest} periods, and the forecast only ${periods}.`, {
      hint: "Raise periods.",
    });
  const conditions = paths.map(([name, levels], k): Condition => {
    const variable = indexOfName(model.variables, name, "variable");
    const values = Float64Array.from(levels, (level, t) => level - offset(variable, t));
    return { variable, values, shock: indexOfName(model.shocks, controlled[k], "shock") };
  });
  const unconditional = forecastFrom(outlook, model.variables, periods, coverage);
  const found = conditionalPaths(rule, before, impulses, conditions, periods);
  if (typeof found === "number") {
    const message = `In period ${found}, ${controlled.join(", ")} cannot steer ${names.join(", ")} on impact.`;
    throw new SaddlepathError("singular-model", message, {
      hint: "Choose controlled shocks that move those variables at once, each in its own way.",
    });
  }
  const { mean, variances } = found;
  const levelsOf = (i: number): Float64Array => columnOf(mean, i).map((value, t) => value + offset(i, t));
  const ofShock =
    (rows: Dense) =>
    (k: number): Float64Array =>
      columnOf(rows, rule.g.rows + conditions[k].shock).slice(0, longest);
  const { dates } = unconditional;
  return {
    conditional: { ...forecastOf(model.variables, levelsOf, (i) => columnOf(variances, i), coverage), dates },
    unconditional,
    controlled: {
      ...forecastOf(controlled, ofShock(mean), ofShock(variances), coverage),
      dates: dates?.slice(0, longest),
    },
  };
}
