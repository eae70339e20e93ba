import { copyOf, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiply } from "../linalg/multiply.js";
import { rowOf } from "../linalg/views.js";
import { responsesOf, type LinearRule } from "./linear-rule.js";

/** In the author's units: Dynare takes a loading below the first for 0, and a + b − c leaves the second of numbers near 1. */
const SUSPECT = 1e-11;
const RESIDUE = 1e-15;
/** In equilibrated units, a smaller coefficient is harmless as it is. */
const HARMLESS = 1e-12;
/** A link that brings a variable this share of its movement would need 10¹⁸ periods to show. */
const NEGLIGIBLE_SHARE = 1e-9;

/**
 * The rule without the coefficients that are only what rounding left of a 0. Equilibration takes those for a choice of
 * units, and they would then count as links to a unit root. A true small coefficient is kept, for its state moves a lot.
 */
export function withoutResidues(rule: LinearRule, impulses: Dense): LinearRule {
  const { g, states, units } = rule;
  const suspects: [variable: number, state: number][] = [];
  for (let i = 0; i < g.rows; i++) {
    for (let j = 0; j < states.length; j++) {
      const size = Math.abs(g.data[i * g.cols + j]);
      if (size <= SUSPECT && size * units[states[j]] > HARMLESS * units[i]) suspects.push([i, j]);
    }
  }
  if (suspects.length === 0) return rule;
  const [gy, gu] = responsesOf(rule, [...units.keys()]);
  const impact = multiply(gu, impulses);
  const next = multiply(gy, multiply(responsesOf(rule, states)[1], impulses));
  const movement = (variable: number): number => maxAbs(rowOf(impact, variable)) + maxAbs(rowOf(next, variable));
  const cleaned = copyOf(g);
  for (const [i, j] of suspects) {
    const size = Math.abs(g.data[i * g.cols + j]);
    const brought = size * movement(states[j]);
    // A variable whose level is as tiny as its moves is in small units, and no residue.
    const level = Math.abs(rule.steadyState[i]);
    const isTelling = brought > 0 && (movement(i) > RESIDUE || (level > 0 && level < SUSPECT && movement(i) < level));
    if (isTelling ? brought <= NEGLIGIBLE_SHARE * movement(i) : size <= RESIDUE) cleaned.data[i * g.cols + j] = 0;
  }
  return { ...rule, g: cleaned };
}
