import { strongComponents } from "../../runtime/core/components.js";
import { matchEquations } from "../../runtime/core/matching.js";
import type { Gradient } from "../symbolic/differentiate.js";
import type { Expr } from "../symbolic/expr.js";
import type { AnalyzedEquation, FoundStage } from "./model.js";

/** Forward-looking parts are joined while their pencil stays this small: each stage has a cost of its own. */
const SMALL_PENCIL = 8;

/** With this many states, and no more leads, doubling is faster than QZ. */
const MANY_STATES = 50;

type Appearances = readonly (readonly { readonly variable: number; readonly lag: number }[])[];

/**
 * The equations of a smallest set of equations and variables that covers every term at one date, by König's theorem.
 * `rows` has each equation's variables at that date.
 */
function coveringEquations(rows: readonly (readonly number[])[], variableCount: number): number[] {
  const variableOf = matchEquations(rows, variableCount);
  const reached = new Set(rows.flat().filter((variable) => !variableOf.includes(variable)));
  const covering = new Set<number>();
  for (const variable of reached)
    rows.forEach((row, k) => row.includes(variable) && (covering.add(k), reached.add(variableOf[k])));
  return [...covering].sort((a, b) => a - b);
}

function stagesOf(appearances: Appearances, variableOf: Int32Array, components: readonly number[][]): FoundStage[] {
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
  const alone = new Set(components.filter(({ length }) => length === 1).flat());
  return groups.map(({ equations, cycles, looksAhead }) => {
    const isAlone = (equation: number): boolean =>
      alone.has(equation) &&
      appearances[equation].some(({ variable, lag }) => lag === 0 && variable === variableOf[equation]);
    if (!looksAhead && equations.every(isAlone))
      return {
        equations,
        variables: equations.map((equation) => variableOf[equation]),
        cycles,
        isTriangular: true,
        isLarge: false,
      };
    equations.sort((a, b) => a - b);
    // Elimination fills in least if the variables that few equations read go first, and the states last.
    const weights = new Int32Array(variableOf.length);
    for (const equation of looksAhead ? equations : [])
      for (const { variable, lag } of appearances[equation]) weights[variable] += lag < 0 ? equations.length : 1;
    const [lags, leads] = [-1, 1].map((lag) => {
      const members = new Set(looksAhead ? own(equations, lag) : []);
      const rows = equations.map((equation) =>
        appearances[equation].flatMap((at) => (at.lag === lag && members.has(at.variable) ? at.variable : [])),
      );
      return coveringEquations(rows, variableOf.length).map((k) => equations[k]);
    });
    return {
      equations,
      variables: equations.map((equation) => variableOf[equation]).sort((a, b) => weights[a] - weights[b] || a - b),
      cycles,
      ...(lags.length + leads.length > 0 && { sums: [lags, leads] }),
      isLarge: looksAhead && own(equations, -1).length >= Math.max(MANY_STATES, own(equations, 1).length),
    };
  });
}

/** The block-triangular form of the dynamic model. `variables` includes the auxiliary ones. */
export function findStages(
  variables: readonly string[],
  equations: readonly AnalyzedEquation[],
  gradientOf: (expr: Expr) => Gradient,
): FoundStage[] {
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
