import { matchEquations } from "../core/matching.js";
import type { Stage } from "../core/model.js";
import { LAG, LEAD, SHOCK, indicesFor, placesIn, type Indices } from "./indices.js";

/** A stage as a model of its own, and its links to the rest. */
export interface StageIndices {
  /** Its equations in its own variables alone. */
  readonly own: Indices;
  /** The entries of the whole Jacobian that make up its own, and its other entries. */
  readonly ownEntries: Int32Array;
  readonly otherEntries: Int32Array;
  /** For each equation of the model, its place in the stage, or −1. */
  readonly rowOf: Int32Array;
}

export function stageIndices(
  { size, equation, part, subject }: Indices,
  { equations, variables }: Stage,
): StageIndices {
  const [rowOf, placeOf] = [placesIn(equations, size), placesIn(variables, size)];
  const sparsity = equations.map((): number[] => []);
  const [ownEntries, otherEntries]: number[][] = [[], []];
  const [lagged, led] = [new Set<number>(), new Set<number>()];
  for (let k = 0; k < part.length; k++) {
    if (rowOf[equation[k]] < 0) continue;
    const place = part[k] === SHOCK ? -1 : placeOf[subject[k]];
    (place < 0 ? otherEntries : ownEntries).push(k);
    if (place < 0) continue;
    sparsity[rowOf[equation[k]]].push(part[k] * variables.length + place);
    if (part[k] === LAG) lagged.add(place);
    if (part[k] === LEAD) led.add(place);
  }
  const [backward, forward] = [lagged, led].map((places) => [...places].sort((a, b) => a - b));
  return {
    own: indicesFor(sparsity, 0, backward, forward),
    ownEntries: Int32Array.from(ownEntries),
    otherEntries: Int32Array.from(otherEntries),
    rowOf,
  };
}

/** For each stage, the columns of g that can reach it from outside: states of earlier stages, then shocks. */
export function outsideColumns(indices: Indices, stages: readonly Stage[]): number[][] {
  const { size, equation, part, subject, backward, backwardPlace } = indices;
  const entries = Array.from({ length: size }, (): number[] => []);
  equation.forEach((row, k) => entries[row].push(k));
  const candidates = entries.map((row) => row.filter((k) => part[k] !== SHOCK).map((k) => subject[k]));
  const equationOf = new Int32Array(size);
  matchEquations(candidates, size).forEach((variable, row) => (equationOf[variable] = row));
  return stages.map(({ equations, variables }) => {
    const [own, upstream, columns] = [new Set(variables), new Set(equations), new Set<number>()];
    for (const row of upstream) {
      for (const k of entries[row]) {
        if (part[k] === SHOCK) columns.add(backward.length + subject[k]);
        else if (!own.has(subject[k])) {
          upstream.add(equationOf[subject[k]]);
          if (part[k] === LAG) columns.add(backwardPlace[subject[k]]);
        }
      }
    }
    return [...columns].sort((a, b) => a - b);
  });
}
