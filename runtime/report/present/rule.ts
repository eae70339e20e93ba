import type { StochasticStep } from "../../commands/outcomes.js";
import type { Model } from "../../core/model.js";
import type { Rule, RuleTerm } from "../../core/results.js";
import { unknownsOf } from "../../core/variables.js";
import { auxiliaryStates } from "../labels.js";
import { NEGLIGIBLE } from "../numbers.js";
import type { Table } from "../presentation.js";
import { LEVELS, placesWhere } from "./lists.js";

/** No one reads more of the higher terms than this on a terminal. */
const MOST_HIGHER_CELLS = 20_000;

/** A monomial, such as `k(-1)^2 * e`. */
function termLabel({ of, risk = 0 }: RuleTerm, states: ReadonlyMap<string, string>): string {
  const powers = new Map<string, number>();
  for (const factor of of) powers.set(factor, (powers.get(factor) ?? 0) + 1);
  const product = [...powers]
    .map(([factor, power]) => (states.get(factor) ?? factor) + (power > 1 ? `^${power}` : ""))
    .join(" * ");
  if (risk === 0) return product || "constant";
  const correction = risk === 2 ? "risk" : `risk^${risk}`;
  return product ? `${product} (${correction})` : `(${correction} correction)`;
}

/** A column for each variable, and a row for each term. A terminal gets the terms that move the `listed` variables. */
export function presentRule(
  { steadyState, multipliers, loglinear }: StochasticStep,
  { order, terms }: Rule,
  model: Model,
  listed: readonly string[],
): Table {
  const variables = listed.some((name) => !model.variables.includes(name)) ? unknownsOf(model) : model.variables;
  const places = listed.map((name) => variables.indexOf(name));
  const states = auxiliaryStates(model);
  const levels = variables.map(
    (name) => multipliers?.[name] ?? (loglinear ? Math.log(steadyState[name]) : steadyState[name]),
  );
  const moving = placesWhere(terms, ({ coefficients }) =>
    places.some((place) => Math.abs(coefficients[place]) > NEGLIGIBLE),
  );
  const linearCount = moving.filter((k) => terms[k].of.length === 1 && !terms[k].risk).length;
  const shown = moving.slice(0, linearCount + Math.ceil(MOST_HIGHER_CELLS / listed.length));
  const more = moving.length - shown.length;
  return {
    kind: "table",
    title: "Policy and transition functions",
    details: order > 1 ? [`order ${order}`] : loglinear ? ["in logarithms"] : [],
    rows: ["steady state", ...terms.map((term) => termLabel(term, states))],
    columns: variables,
    valueAt: (i, j) => (i === 0 ? levels[j] : terms[i - 1].coefficients[j]),
    format: LEVELS,
    namesIn: "columns",
    footnotes: model.timing.backward.length > 0 ? ["Lagged variables are deviations from the steady state."] : [],
    brief: {
      rows: [0, ...shown.map((k) => k + 1)],
      columns: places,
      rest:
        more > 0
          ? `${more} more terms are in the results file. With fewer variables, chosen by --vars, more are shown here.`
          : undefined,
    },
  };
}
