import { pickRows, type LinearRule } from "../../analysis/linear-rule.js";
import { splitRoots } from "../../analysis/stationary-system.js";
import { dense, identity, transpose, type Dense } from "../../linalg/matrix.js";
import { multiply } from "../../linalg/multiply.js";
import { forEachEntry } from "../../linalg/symmetric.js";
import type { HigherTerms } from "./terms.js";

/** Beside the size of a variable's terms, a loading below this is rounding noise. */
const NEGLIGIBLE_LOADING = 1e-9;

/** Coordinates w for the part of the states that has moments: w = into·y⁻, and y⁻ = outOf·w + what unit roots move. */
export interface StablePart {
  readonly into: Dense;
  readonly outOf: Dense;
  /** For each variable, whether it is free of unit roots at every order of the rule. */
  readonly stationary: readonly boolean[];
}

/** For each variable, how much the rule's terms of one order change when `to` takes the place of `from`, and their size. */
function changeOf(
  terms: Dense,
  order: number,
  from: Float64Array,
  to: Float64Array,
): { change: Float64Array; size: Float64Array } {
  const [change, size] = [new Float64Array(terms.rows), new Float64Array(terms.rows)];
  forEachEntry(order, from.length, (factors, orderings, column) => {
    const [before, after] = [from, to].map((s) => factors.reduce((product, factor) => product * s[factor], orderings));
    for (let i = 0; i < terms.rows; i++) {
      change[i] += terms.data[i * terms.cols + column] * (after - before);
      size[i] += Math.abs(terms.data[i * terms.cols + column]) * (Math.abs(after) + Math.abs(before));
    }
  });
  return { change, size };
}

export function stablePart(rule: LinearRule, { second, third, riskSlope }: HigherTerms): StablePart {
  const { states, units, g } = rule;
  const nb = states.length;
  const { schur, leftOut } = splitRoots(rule, false);
  if (leftOut === 0) return { into: identity(nb), outOf: identity(nb), stationary: Array.from(units, () => true) };

  const basis = dense(
    nb,
    nb,
    schur.u.data.map((value, k) => value * units[states[Math.floor(k / nb)]]),
  );
  const inverse = dense(
    nb,
    nb,
    transpose(schur.u).data.map((value, k) => value / units[states[k % nb]]),
  );
  const all = [...states.keys()];
  const into = pickRows(inverse, all.slice(leftOut));

  // A variable loads on the unit roots if its terms change along an arbitrary mix of them, from an arbitrary point.
  const irregular = (index: number): number => 1.5 + Math.sin((index + 1) ** 2);
  const from = new Float64Array(g.cols).map((_, j) => irregular(j) * (j < nb ? units[states[j]] : 1));
  const trend = multiply(
    pickRows(basis, all, 0, leftOut),
    dense(
      leftOut,
      1,
      new Float64Array(leftOut).map((_, j) => irregular(j + 7)),
    ),
  );
  const to = from.map((value, j) => value + (trend.data[j] ?? 0));
  const orders: [Dense | undefined, number][] = [
    [g, 1],
    [second, 2],
    [third, 3],
    [riskSlope, 1],
  ];
  const changes = orders.flatMap(([terms, order]) => (terms ? [changeOf(terms, order, from, to)] : []));
  const loads = (change: number, size: number): boolean => Math.abs(change) > NEGLIGIBLE_LOADING * size;
  const stationary = Array.from(
    units,
    (unit, i) => !changes.some(({ change, size }) => loads(change[i], Math.max(unit, size[i]))),
  );

  // If higher terms carry a unit root into the stable states, it reaches whatever depends on those.
  const leaks = changes.slice(1).some(({ change, size }) => {
    const [moved, scale] = [change, size].map((values) => Float64Array.from(states, (state) => values[state]));
    const largest = Math.max(1, ...scale.map((value, i) => value / units[states[i]]));
    return multiply(into, dense(nb, 1, moved)).data.some((value) => loads(value, largest));
  });
  const isAffected = (i: number): boolean =>
    leaks && g.data.subarray(i * g.cols, i * g.cols + nb).some((value) => value !== 0);
  return {
    into,
    outOf: pickRows(basis, all, leftOut),
    stationary: stationary.map((isFree, i) => isFree && !isAffected(i)),
  };
}
