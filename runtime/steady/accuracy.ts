// When a block counts as solved. A residual is judged by how far the variables would have to move to explain it, which
// does not depend on the equation's units, and which stays large along exp(y) → 0 however small the residual gets.

import { maxAbs } from "../linalg/matrix.js";
import { ROUNDING, type Block } from "./block.js";

/** A move this small is no move, even for a variable whose value is zero. */
const NEGLIGIBLE = 1e-25;

/** A residual above this is believed to be rounding only if the slopes that say so also hold nearby. */
const PLAINLY_SMALL = 1e-10;

/** A slope above this may belong to a pole. */
const STEEP = 1e6;

/** Rounding, some thousand times over, explains a move of the variables this long. */
const SHORT_MOVE = { relative: 1e-12, absolute: 1e-14 };
/** A residual up to `TINY_RESIDUAL` may need this one. */
const LONGER_MOVE = { relative: 1e-8, absolute: 1e-10 };
const TINY_RESIDUAL = 1e-12;
/** Slopes are compared this far around a point: well above rounding, and close enough for a smooth one to stay. */
const AROUND = { relative: 1e-7, absolute: 1e-10 };
/** The rounding that is left of dynamic terms which cancel in the long run, as a share of them. */
const CANCELLED = 1e-14;
/** A tolerance admits no residual above this share of its equation's terms. */
const MOST_TOLERATED = 1e-4;

/** The largest residual that Dynare accepts. */
export const DEFAULT_TOLERANCE = 1e-5;

/** The part of a residual that rounding the variables would explain. The block must be linearized. */
export function roundingNoise(block: Block, row: number): number {
  return ROUNDING * block.termSizes[row] + NEGLIGIBLE * Math.min(1, block.slopes[row]);
}

/** Whether the residual is no more than the rounding of the equation's own terms. The block must be linearized. */
export function isRounding(block: Block, row: number): boolean {
  return Math.abs(block.residual(row)) <= ROUNDING * block.termSizes[row];
}

export function isAllRounding(block: Block): boolean {
  for (let i = 0; i < block.size; i++) if (!isRounding(block, i)) return false;
  return true;
}

/** Whether some residual is neither tiny nor within a few roundings. The block must be linearized. */
export function isInConflict(block: Block): boolean {
  return block.equations.some(
    (_, row) => Math.abs(block.residual(row)) > Math.max(PLAINLY_SMALL, 4 * roundingNoise(block, row)),
  );
}

/** Whether no iteration could improve on the point. The block must be evaluated and linearized. */
export function isAtFullPrecision(block: Block): boolean {
  for (let i = 0; i < block.size; i++) if (!(Math.abs(block.residual(i)) <= roundingNoise(block, i))) return false;
  return isSolved(block);
}

/**
 * The largest residual put down to rounding. Constants such as the 1 in log(1 + y) have no slope and so are missing
 * from the term sizes; a residual that is tiny in itself is therefore allowed a longer move.
 */
export function allowance(block: Block, row: number): number {
  const size = block.termSizes[row];
  const slope = block.slopes[row];
  return Math.max(
    SHORT_MOVE.relative * size + SHORT_MOVE.absolute * slope,
    Math.min(TINY_RESIDUAL, LONGER_MOVE.relative * size + LONGER_MOVE.absolute * slope),
  );
}

/** The least size of each entry of the Jacobian, at the point and on both sides of it. */
function leastSlopes(
  { point, variables, sections }: Block,
  shiftOf: (value: number, unit: number) => number,
): Float64Array {
  const centre = point.y.slice();
  const least = new Float64Array(point.jacobian.length).fill(Infinity);
  for (const side of [1, -1, 0]) {
    // Each variable moves by a different share, or a pole at y₁ = y₂ would move along.
    variables.forEach((index, j) => {
      point.y[index] = centre[index] + side * shiftOf(centre[index], point.units[index]) * (1.5 + Math.sin(j) / 2);
    });
    point.differentiate(sections);
    point.jacobian.forEach((entry, k) => Math.abs(entry) < least[k] && (least[k] = Math.abs(entry)));
  }
  return least;
}

/**
 * Measures the block by the least slopes around the point, since beside a pole a huge slope would excuse any residual.
 * Returns false if a pole lies within a tiny absolute move, as when an economy shrinks to nothing under 1/c. Then only
 * relative moves mean anything, and `slopes` are set to zero.
 */
export function measureCautiously(block: Block): boolean {
  const nearby = leastSlopes(block, (_, unit) => AROUND.absolute * unit);
  const least = leastSlopes(block, (value) => AROUND.relative * Math.abs(value));
  block.linearize();
  block.measure(least);
  const hasPole = block.entries.some((k) => least[k] > STEEP && least[k] > 2 * nearby[k]);
  if (hasPole) block.slopes.fill(0);
  return !hasPole;
}

function isPlainlySolved(block: Block): boolean {
  for (let i = 0; i < block.size; i++) {
    if (!(Math.abs(block.residual(i)) <= Math.min(PLAINLY_SMALL, allowance(block, i)))) return false;
  }
  return maxAbs(block.slopes) <= STEEP;
}

/**
 * Whether a point that iteration cannot improve is a solution. A `tolerance` admits residuals up to itself, as long as
 * a small move would explain them. The block must be evaluated and linearized.
 */
export function isSolved(block: Block, tolerance = 0): boolean {
  if (isPlainlySolved(block)) return true;
  const terms = measureCautiously(block) ? block.point.dynamicTerms() : undefined;
  return block.equations.every((equation, row) => {
    const dynamicSize = terms?.size(equation) ?? 0;
    const cancelled = Math.min(DEFAULT_TOLERANCE, CANCELLED * dynamicSize);
    const tolerated = Math.min(
      tolerance,
      MOST_TOLERATED * Math.max(block.termSizes[row] + block.slopes[row], dynamicSize),
    );
    return Math.abs(block.residual(row)) <= Math.max(allowance(block, row), cancelled, tolerated);
  });
}
