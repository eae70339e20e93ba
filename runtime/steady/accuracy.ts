// When a block counts as solved. A residual is judged by how far the variables would have to move to explain it, which
// does not depend on the equation's units, and which stays large along exp(y) → 0 however small the residual gets.

import { ROUNDING, type Block } from "./block.js";

/** A move this small is no move, even for a variable whose value is zero. */
const NEGLIGIBLE = 1e-25;

/** A residual above this is believed to be rounding only if the slopes that say so also hold nearby. */
const PLAINLY_SMALL = 1e-10;

/** The largest residual that Dynare accepts. */
export const DEFAULT_TOLERANCE = 1e-5;

/** The part of a residual that rounding the variables would explain. The block must be linearized. */
export function roundingNoise(block: Block, row: number): number {
  return ROUNDING * block.termSizes[row] + NEGLIGIBLE * Math.min(1, block.slopes[row]);
}

/** Whether no iteration could improve on the point. The block must be evaluated and linearized. */
export function isAtFullPrecision(block: Block): boolean {
  let largest = 0;
  for (let i = 0; i < block.size; i++) {
    const residual = Math.abs(block.residual(i));
    if (!(residual <= roundingNoise(block, i))) return false;
    largest = Math.max(largest, residual);
  }
  return largest <= PLAINLY_SMALL || isSolved(block);
}

/**
 * The largest residual put down to rounding. Constants such as the 1 in log(1 + y) have no slope and so are missing
 * from the term sizes; a residual that is tiny in itself is therefore allowed a longer move.
 */
export function allowance(block: Block, row: number): number {
  const size = block.termSizes[row];
  const slope = block.slopes[row];
  return Math.max(1e-12 * size + 1e-14 * slope, Math.min(1e-12, 1e-8 * size + 1e-10 * slope));
}

/** Measures the block by the least slopes around the point: beside a pole, a huge slope would excuse any residual. */
export function measureCautiously(block: Block): void {
  const { point, variables, sections } = block;
  const centre = point.y.slice();
  const least = new Float64Array(point.jacobian.length).fill(Infinity);
  for (const side of [1, -1, 0]) {
    // Each variable moves by a different share, or a pole at y₁ = y₂ would move along.
    variables.forEach((variable, j) => {
      const shift = (1e-7 * Math.abs(centre[variable]) + 1e-10) * (1.5 + Math.sin(j) / 2);
      point.y[variable] = centre[variable] + side * shift;
    });
    point.differentiate(sections);
    point.jacobian.forEach((entry, k) => Math.abs(entry) < least[k] && (least[k] = Math.abs(entry)));
  }
  block.linearize();
  block.measure(least);
}

/**
 * Whether a point that iteration cannot improve is a solution. A `tolerance` admits residuals up to itself, as long as
 * a small move would explain them. The block must be evaluated and linearized.
 */
export function isSolved(block: Block, tolerance = 0): boolean {
  const rows = Array.from(block.equations.keys());
  const size = (row: number): number => Math.abs(block.residual(row));
  if (rows.every((row) => size(row) <= Math.min(PLAINLY_SMALL, allowance(block, row)))) return true;
  measureCautiously(block);
  const terms = block.point.dynamicTerms();
  return rows.every((row) => {
    const dynamicSize = terms.size(block.equations[row]);
    const cancelled = Math.min(DEFAULT_TOLERANCE, 1e-14 * dynamicSize);
    const tolerated = Math.min(tolerance, 1e-4 * Math.max(block.termSizes[row] + block.slopes[row], dynamicSize));
    return size(row) <= Math.max(allowance(block, row), cancelled, tolerated);
  });
}

/**
 * Whether a variable has run so far from `start` that no equation feels it any more, as y in 1 + exp(y) = 1, where
 * rounding makes the residual exactly zero. The block must be linearized.
 */
export function hasEscaped(block: Block, start: Float64Array, scratch: Float64Array): boolean {
  const { jacobian, y } = block.point;
  const felt = scratch.fill(0);
  for (let e = 0; e < block.entries.length; e++) {
    const column = block.entryColumns[e];
    const effect = Math.abs(jacobian[block.entries[e]] * y[block.variables[column]]);
    if (effect > 1e3 * allowance(block, block.entryRows[e])) felt[column] = 1;
  }
  for (let j = 0; j < block.size; j++) {
    const variable = block.variables[j];
    if (felt[j] || Math.abs(y[variable]) <= Math.max(1, Math.abs(start[j]))) continue;
    // A repeated root has no slope either, but is felt further out; a kink is felt just behind.
    if (staysSolved(block, variable, 2) && staysSolved(block, variable, 0.999)) return true;
  }
  return false;
}

function staysSolved(block: Block, variable: number, factor: number): boolean {
  const { y } = block.point;
  const value = y[variable];
  y[variable] *= factor;
  block.evaluate();
  y[variable] = value;
  return block.equations.every((_, row) => Math.abs(block.residual(row)) <= 2 * allowance(block, row));
}
