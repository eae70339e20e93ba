import { strongComponents } from "../../runtime/core/components.js";
import { matchEquations } from "../../runtime/core/matching.js";
import type { Stage } from "../../runtime/core/model.js";
import type { Gradient } from "../symbolic/differentiate.js";
import type { Expr } from "../symbolic/expr.js";
import type { AnalyzedEquation } from "./model.js";

/** Forward-looking parts are joined while their pencil stays this small: each stage has a cost of its own. */
const SMALL_PENCIL = 8;

type Appearances = readonly (readonly { readonly variable: number; readonly lag: number }[])[];

function stagesOf(appearances: Appearances, variableOf: Int32Array, components: readonly number[][]): Stage[] {
  /** The variables of these equations that they themselves read at this date. */
  function own(equations: readonly number[], lag: number): number[] {
    const members = new Set(equations.map((equation) => variableOf[equation]));
    const read = equations.flatMap((equation) =>
      appearances[equation].filter((at) => at.lag === lag && members.has(at.variable)),
    );
    return [...new Set(read.map(({ variable }) => variable))].sort((a, b) => a - b);
  }
  const pencilSize = (equations: readonly number[]): number => own(equations, -1).length + own(equations, 1).length;

  const groups: { equations: number[]; variables: Set<number>; cycles: number[][]; looksAhead: boolean }[] = [];
  for (const component of components) {
    const looksAhead = own(component, 1).length > 0;
    const last = groups.at(-1);
    const readsLeadOfLast = component.some((equation) =>
      appearances[equation].some(({ variable, lag }) => lag > 0 && last?.variables.has(variable)),
    );
    if (looksAhead) {
      const from = groups.findLastIndex((group) => group.looksAhead);
      const joined =
        from < 0 || groups.length - from > 2
          ? undefined
          : [...groups.slice(from).flatMap(({ equations }) => equations), ...component];
      const isSmall = joined !== undefined && joined.length <= 4 * SMALL_PENCIL && pencilSize(joined) <= SMALL_PENCIL;
      if (isSmall) groups.length = from;
      groups.push({ equations: isSmall ? joined : component, variables: new Set(), cycles: [], looksAhead });
      continue;
    }
    if (!last || last.looksAhead || readsLeadOfLast)
      groups.push({ equations: [], variables: new Set(), cycles: [], looksAhead });
    const group = groups.at(-1)!;
    for (const equation of component) {
      group.equations.push(equation);
      group.variables.add(variableOf[equation]);
    }
    if (component.length > 1 && own(component, -1).length > 1) group.cycles.push(own(component, -1));
  }
  return groups.map(({ equations, cycles }) => ({
    equations: equations.sort((a, b) => a - b),
    variables: equations.map((equation) => variableOf[equation]).sort((a, b) => a - b),
    cycles,
  }));
}

/** The block-triangular form of the dynamic model. `variables` includes the auxiliary ones. */
export function findStages(
  variables: readonly string[],
  equations: readonly AnalyzedEquation[],
  gradientOf: (expr: Expr) => Gradient,
): Stage[] {
  const indexOf = new Map(variables.map((name, index) => [name, index]));
  const appearances = equations.map(({ residual }) =>
    [...gradientOf(residual).keys()]
      .filter(({ kind }) => kind === "variable")
      .map(({ name, lag }) => ({ variable: indexOf.get(name)!, lag })),
  );
  const variableOf = matchEquations(
    appearances.map((row) => row.map(({ variable }) => variable)),
    variables.length,
  );
  if (variableOf.includes(-1)) return [];
  const equationOf = new Int32Array(variables.length);
  variableOf.forEach((variable, equation) => (equationOf[variable] = equation));
  const components = strongComponents(appearances.map((row) => row.map(({ variable }) => equationOf[variable])));

  // The exogenous block has no leads, and reads nothing outside itself.
  const isExogenous = new Uint8Array(equations.length);
  for (const component of components) {
    for (const equation of component) isExogenous[equation] = 1;
    const holds = component.every((equation) =>
      appearances[equation].every(({ variable, lag }) => lag < 1 && isExogenous[equationOf[variable]]),
    );
    for (const equation of component) isExogenous[equation] = Number(holds);
  }
  return stagesOf(
    appearances,
    variableOf,
    components.toSorted((a, b) => isExogenous[b[0]] - isExogenous[a[0]]),
  );
}
