import type { SteadyOptions } from "../program/calibration.js";
import { isAtFullPrecision, isSolved } from "./accuracy.js";
import type { Block } from "./block.js";
import { Dogleg } from "./dogleg.js";
import { hasEscaped } from "./escape.js";
import { LineSearch } from "./line-search.js";
import { Linearization, type Method } from "./linearization.js";

const DEFAULT_ITERATIONS = 150;

/** From this distance Newton's method needs no safeguard, and where it makes no progress, rounding is the cause. */
const CLOSE = 1e-9;

/** So many long strides outwards, with residuals already tiny, mean that the solution lies at infinity. */
const MAX_STRIDES = 3;

/** So many steps in a row that leave the distance all but unchanged mean a local minimum, or equations in conflict. */
const MAX_STALLS = 5;

/** Newton's iteration on a block. One serves all blocks of its size. */
export class Iteration {
  /** In the order in which to try them. */
  readonly methods: readonly Method[];
  /** A running count of the arithmetic done, roughly in multiplications. */
  work = 0;
  private readonly linear: Linearization;
  private readonly scratch: Float64Array;

  constructor(size: number) {
    const linear = (this.linear = new Linearization(size));
    this.scratch = new Float64Array(size);
    this.methods = [
      new Dogleg(linear),
      new LineSearch(linear, { logarithmic: false, bold: false }),
      new LineSearch(linear, { logarithmic: true, bold: true }),
      new LineSearch(linear, { logarithmic: false, bold: true }),
    ];
  }

  /** Iterates from the block's present values. True if it ends at a solution; if not, it is left at its last iterate. */
  run(block: Block, method: Method, { maxIterations = DEFAULT_ITERATIONS, tolerance }: SteadyOptions): boolean {
    const { linear, scratch } = this;
    if (!(block.evaluate() < Infinity)) return false;
    method.restart();
    for (let count = 0, strides = 0, stalls = 0; ; count++) {
      const smooth = block.linearize();
      if (isAtFullPrecision(block)) return !hasEscaped(block, scratch);
      if (!smooth || stalls >= MAX_STALLS || count >= maxIterations) break;
      linear.update(block);
      this.work += block.size ** 3 * (linear.singular ? 3 : 1 / 3) + 100 * block.entries.length + 1e4;
      if (linear.centreDistance < CLOSE) {
        if (this.isStriding() && ++strides >= MAX_STRIDES) return false;
        if (linear.tryStep(block, linear.newton) < 0.9 * linear.centreDistance) continue;
        this.returnToCentre(block);
        if (isSolved(block)) break;
      }
      if (!method.advance(block)) {
        this.returnToCentre(block);
        break;
      }
      stalls = Math.abs(linear.distance(block) / linear.centreDistance - 1) < 1e-6 ? stalls + 1 : 0;
    }
    return isSolved(block, tolerance) && !hasEscaped(block, scratch);
  }

  private returnToCentre(block: Block): void {
    block.write(this.linear.centre);
    block.evaluate();
  }

  private isStriding(): boolean {
    const { centre, newton } = this.linear;
    for (let j = 0; j < centre.length; j++) if (Math.abs(centre[j]) > 1 && newton[j] / centre[j] > 1e-3) return true;
    return false;
  }
}
