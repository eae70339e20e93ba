import type { Bound } from "../core/bounds.js";
import { strongComponents } from "../core/components.js";
import { matchEquations } from "../core/matching.js";
import type { Sparsity } from "../core/model.js";

/** As many equations as variables, which read only these variables and those of earlier parts. */
export interface Part {
  /** 1 for each equation, and for each variable, that belongs to it. */
  readonly equations: Uint8Array;
  readonly variables: Uint8Array;
  /** Whether its equations read lags, and leads, of its own variables. */
  readonly readsLags: boolean;
  readonly readsLeads: boolean;
}

export function wholeModel(n: number): Part {
  return {
    equations: new Uint8Array(n).fill(1),
    variables: new Uint8Array(n).fill(1),
    readsLags: true,
    readsLeads: true,
  };
}

/** A part that does not both look back and look ahead can be solved one period at a time. */
export const isRecursive = ({ readsLags, readsLeads }: Part): boolean => !(readsLags && readsLeads);

/** The dynamic model in block-triangular order. Neighbouring blocks are joined while they stay recursive. */
export function findParts(sparsity: Sparsity, incidence: Sparsity, bounds: readonly Bound[]): Part[] {
  const n = sparsity.length;
  const variablesOf = (rows: Sparsity): number[][] =>
    rows.map((columns, row) => [
      ...columns.filter((column) => column < 3 * n).map((column) => column % n),
      ...bounds.filter(({ equation }) => equation === row).map(({ variable }) => variable),
    ]);
  const variableOf = matchEquations(variablesOf(sparsity), n);
  if (variableOf.includes(-1)) return [wholeModel(n)];
  const equationOf = new Int32Array(n);
  variableOf.forEach((variable, equation) => (equationOf[variable] = equation));

  const parts: Part[] = [];
  for (const block of strongComponents(
    variablesOf(incidence).map((row) => row.map((variable) => equationOf[variable])),
  )) {
    const own = new Set(block.map((equation) => variableOf[equation]));
    const reads = (date: number, earlier?: Part): boolean =>
      block.some((equation) =>
        incidence[equation].some(
          (column) => Math.floor(column / n) === date && (own.has(column % n) || earlier?.variables[column % n]),
        ),
      );
    const last = parts.at(-1);
    const joined = last && {
      ...last,
      readsLags: last.readsLags || reads(0, last),
      readsLeads: last.readsLeads || reads(2, last),
    };
    if (joined && isRecursive(joined)) parts[parts.length - 1] = joined;
    else
      parts.push({
        equations: new Uint8Array(n),
        variables: new Uint8Array(n),
        readsLags: reads(0),
        readsLeads: reads(2),
      });
    for (const equation of block) parts.at(-1)!.equations[equation] = parts.at(-1)!.variables[variableOf[equation]] = 1;
  }
  return parts;
}
