import type { Stage } from "../core/model.js";
import { CURRENT, LAG, SHOCK, indicesFor, placesIn, type Indices } from "./indices.js";

/**
 * A stage as a model of its own, and its links to the rest. Where the stage sums an equation's lags or leads, the sum
 * is a further variable with an equation of its own. That takes roots at 0 or at infinity out of the pencil.
 */
export interface StageIndices {
  /** Its equations in its own variables alone. */
  readonly own: Indices;
  /** For each entry of its own Jacobian, that of the whole, or `ONE` or `MINUS_ONE`. */
  readonly ownEntries: Int32Array;
  readonly otherEntries: Int32Array;
  /** For each equation of the model, its place in the stage, or −1. */
  readonly rowOf: Int32Array;
  /** Triples, for the terms that make up its own states: the state, an entry of the whole Jacobian, or `ONE`, and the state of the whole model. */
  readonly lags: Int32Array;
}

/** The entries 1 and −1. */
export const [ONE, MINUS_ONE] = [-1, -2];

export function stageIndices(
  { size, equation, part, subject, backwardPlace }: Indices,
  { equations, variables, sums }: Stage,
): StageIndices {
  const [rowOf, placeOf] = [placesIn(equations, size), placesIn(variables, size)];
  const summed = [sums?.[0] ?? [], [], sums?.[1] ?? []];
  const count = variables.length + summed.flat().length;
  const [sparsity, entries] = [0, 1].map(() => Array.from({ length: count }, (): number[] => []));
  const dated = summed.map(() => new Set<number>());
  const add = (row: number, date: number, place: number, entry: number): void => {
    sparsity[row].push(date * count + place);
    entries[row].push(entry);
    dated[date].add(place);
  };
  let next = variables.length;
  const sumOf = summed.map((rows, date) => {
    const places = new Map(rows.map((row) => [row, next++]));
    places.forEach((sum, row) => (add(rowOf[row], date, sum, ONE), add(sum, CURRENT, sum, MINUS_ONE)));
    return places;
  });
  const otherEntries: number[] = [];
  const lags = new Map<number, [place: number, entry: number, column: number]>();
  part.forEach((date, k) => {
    if (rowOf[equation[k]] < 0) return;
    const place = date === SHOCK ? -1 : placeOf[subject[k]];
    if (place < 0) return otherEntries.push(k);
    const sum = sumOf[date].get(equation[k]);
    add(sum ?? rowOf[equation[k]], sum ? CURRENT : date, place, k);
    if (date === LAG) lags.set(sum ? ~k : place, [sum ?? place, sum ? k : ONE, backwardPlace[subject[k]]]);
  });
  const [backward, , forward] = dated.map((places) => [...places].sort((a, b) => a - b));
  const own = indicesFor(sparsity, 0, backward, forward);
  return {
    own,
    ownEntries: Int32Array.from(entries.flat()),
    otherEntries: Int32Array.from(otherEntries),
    rowOf,
    lags: Int32Array.from([...lags.values()].flatMap(([place, ...rest]) => [own.backwardPlace[place], ...rest])),
  };
}

/** For each stage that is not triangular, the columns of g that can reach it from outside: states of earlier stages, then shocks. */
export function outsideColumns(indices: Indices, stages: readonly Stage[]): number[][] {
  const { equation, part, subject, backward, backwardPlace } = indices;
  /** For each variable so far, the columns that can move it. */
  const reach: Set<number>[] = [];
  const reachOf = (equations: readonly number[]): Set<number> => {
    const columns = new Set<number>();
    for (const row of equations) {
      for (let k = equation.indexOf(row); equation[k] === row; k++) {
        if (part[k] === SHOCK) columns.add(backward.length + subject[k]);
        else reach[subject[k]]?.forEach((column) => columns.add(column));
        if (part[k] === LAG) columns.add(backwardPlace[subject[k]]);
      }
    }
    return columns;
  };
  return stages.map(({ equations, variables, isTriangular }) => {
    const all = reachOf(isTriangular ? [] : equations);
    variables.forEach((variable, i) => (reach[variable] = isTriangular ? reachOf([equations[i]]) : all));
    return [...all].filter((column) => !variables.includes(backward[column])).sort((a, b) => a - b);
  });
}
