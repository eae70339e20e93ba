import type { LinearRule } from "../analysis/linear-rule.js";
import { SaddlepathError } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { dense } from "../linalg/matrix.js";
import { smallCopy } from "../linalg/slab.js";

/** For each variable, the declared one that it is or is a lag of, or −1. */
export const sourcesOf = ({ variables, auxiliaries }: Model): number[] => [
  ...variables.keys(),
  ...auxiliaries.map(({ kind, definition }) =>
    kind === "lag" ? variables.indexOf(definition.replace(/\(-\d+\)$/, "")) : -1,
  ),
];

/** `loglinear` takes the logarithms of those. Other auxiliary variables are never reported, and stay in levels. */
export const loggedVariables = (model: Model): boolean[] => sourcesOf(model).map((source) => source >= 0);

export function logarithmsOf(model: Model, levels: Float64Array, where: string): Float64Array {
  const isLogged = loggedVariables(model);
  const names = [...model.variables, ...model.auxiliaries.map(({ definition }) => definition)];
  const faulty = names.flatMap((name, i) =>
    levels[i] > 0 || !isLogged[i] ? [] : [`${name} = ${Number(levels[i].toPrecision(6))}`],
  );
  if (faulty.length === 0) return levels.map((level, i) => (isLogged[i] ? Math.log(level) : level));
  throw new SaddlepathError(
    "steady-state",
    `loglinear takes logarithms, but ${where} has ${faulty.slice(0, 10).join(", ")}.`,
    {
      hint: "Remove loglinear, and define the logarithms that you need as variables, such as log_y = log(y).",
    },
  );
}

/** The same rule for log y, whose deviation is that of y over ȳ. */
export function inLogarithms(model: Model, rule: LinearRule, isLogged = loggedVariables(model)): LinearRule {
  const {
    steadyState: levels,
    states,
    g: { rows, cols, data },
  } = rule;
  const [steadyState, units, g] = [smallCopy(levels), smallCopy(rule.units), smallCopy(data)];
  for (let i = 0; i < rows; i++) {
    if (!isLogged[i]) continue;
    if (!(levels[i] > 0)) logarithmsOf(model, levels, "the steady state");
    steadyState[i] = Math.log(levels[i]);
    units[i] /= levels[i];
  }
  for (let i = 0, k = 0; i < rows; i++) {
    const own = isLogged[i] ? levels[i] : 1;
    for (let j = 0; j < cols; j++, k++)
      g[k] = (g[k] * (j < states.length && isLogged[states[j]] ? levels[states[j]] : 1)) / own;
  }
  return { ...rule, steadyState, units, g: dense(rows, cols, g) };
}
