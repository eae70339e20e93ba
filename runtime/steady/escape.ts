import { maxAbs } from "../linalg/matrix.js";
import { allowance } from "./accuracy.js";
import type { Block } from "./block.js";

/** A number this small has lost its digits. */
const UNDERFLOW = 1e-290;

/** Beside a constant near 1, terms this small are about to be lost in rounding. */
const FADED = 1e-12;

/** A share of a value, near enough to 1 that only a kink makes an equation fail there. */
const JUST_INSIDE = 0.999;

/** An equation feels a variable whose term is this many times its allowance for rounding. */
const FELT = 1e3;

function staysSolved(block: Block, variable: number, trial: number): boolean {
  const { y } = block.point;
  const value = y[variable];
  y[variable] = trial;
  block.evaluate();
  y[variable] = value;
  return block.equations.every((_, row) => Math.abs(block.residual(row)) <= 2 * allowance(block, row) + UNDERFLOW);
}

/** Enough halvings to find an edge to full precision. */
const HALVINGS = 60;

/** Whether a residual fades in on the way back to 0, and does not start at a kink. */
function hasUnderflowed(sizeAt: (share: number) => number): boolean {
  let [inside, outside] = [0, 1];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (inside + outside) / 2;
    if (sizeAt(middle) < UNDERFLOW) outside = middle;
    else inside = middle;
  }
  const atEdge = sizeAt(inside);
  return atEdge >= UNDERFLOW && atEdge < 2 * UNDERFLOW;
}

/** Whether an equation with next to no slope holds only because its terms have underflowed or been rounded away. */
function hasFaded(block: Block, row: number): boolean {
  const values = new Float64Array(block.size);
  block.read(values);
  const reach = maxAbs(values);
  if (reach === 0) return false;
  const sizeAt = (share: number): number => {
    block.write(values.map((value) => share * value));
    block.evaluate();
    return Math.abs(block.residual(row));
  };
  const isLevel = (): boolean =>
    reach > 1 && sizeAt(2) === 0 && sizeAt(JUST_INSIDE) < FADED && sizeAt(1 / reach) > FADED;
  const isFaded = (block.termSizes[row] < UNDERFLOW && hasUnderflowed(sizeAt)) || isLevel();
  block.write(values);
  return isFaded;
}

/**
 * Whether a variable has run so far out that no equation feels it any more, as y in 1 + exp(y) = 1, where rounding
 * makes the residual exactly zero. The block must be linearized; its residuals are overwritten.
 */
export function hasEscaped(block: Block, scratch: Float64Array): boolean {
  const { jacobian, y } = block.point;
  for (let row = 0; row < block.size; row++) if (block.termSizes[row] < FADED && hasFaded(block, row)) return true;
  const felt = scratch.fill(0);
  for (let e = 0; e < block.entries.length; e++) {
    const column = block.entryColumns[e];
    const effect = Math.abs(jacobian[block.entries[e]] * y[block.variables[column]]);
    if (effect > FELT * allowance(block, block.entryRows[e]) + UNDERFLOW) felt[column] = 1;
  }
  for (let j = 0; j < block.size; j++) {
    const variable = block.variables[j];
    const value = y[variable];
    if (felt[j] || Math.abs(value) <= 1) continue;
    // A repeated root has no slope either, but is felt further out; a kink just behind; a free variable nowhere.
    const isFlat = staysSolved(block, variable, 2 * value) && staysSolved(block, variable, JUST_INSIDE * value);
    if (isFlat && !staysSolved(block, variable, Math.sign(value))) return true;
  }
  return false;
}
