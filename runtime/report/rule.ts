import type { Model } from "../model.js";
import type { RuleTerm, StochSimulStep } from "../results.js";
import { auxiliaryStates } from "./labels.js";
import { NEGLIGIBLE, formatNumber } from "./numbers.js";
import type { Style } from "./style.js";
import { formatProse, formatSection, formatTable, type Row } from "./table.js";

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

/** A column for each of `variables`, and a row for each term that moves one of them. */
export function formatRule(step: StochSimulStep, model: Model, variables: readonly string[], style: Style): string {
  const { rule, steadyState, loglinear } = step;
  if (!rule) return "";
  const places = variables.map((name) => rule.variables.indexOf(name));
  const states = auxiliaryStates(model);
  const rows: Row[] = [
    {
      label: "steady state",
      cells: variables.map((name) => formatNumber(loglinear ? Math.log(steadyState[name]) : steadyState[name], 6)),
    },
  ];
  const moving = rule.terms.filter(({ coefficients }) =>
    places.some((place) => Math.abs(coefficients[place]) > NEGLIGIBLE),
  );
  const linearCount = moving.filter(({ of, risk }) => of.length === 1 && !risk).length;
  const shown = moving.slice(0, linearCount + Math.ceil(MOST_HIGHER_CELLS / variables.length));
  for (const term of shown) {
    rows.push({
      label: termLabel(term, states),
      cells: places.map((place) => formatNumber(term.coefficients[place], 6)),
    });
  }
  const more = moving.length - shown.length;
  const rest =
    more > 0
      ? formatProse(
          `${more} more terms are in the results file. A list of variables after stoch_simul shows more here.`,
          style,
        )
      : "";
  const title = `POLICY AND TRANSITION FUNCTIONS${rule.order > 1 ? ` (order ${rule.order})` : loglinear ? " (in logarithms)" : ""}`;
  const hasStates = model.timing.backward.length > 0;
  const legend = hasStates ? formatProse("Lagged variables are deviations from the steady state.", style) : "";
  return formatSection(title, [formatTable({ columns: variables, rows }, style), legend, rest], style);
}
