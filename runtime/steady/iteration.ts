import type { SteadyOptions } from "../core/calibration.js";
import { maxAbs } from "../linalg/matrix.js";
import { isAllRounding, isAtFullPrecision, isInConflict, isSolved } from "./accuracy.js";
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
/** A stride is an outward step of over this share of a value: far more than a converging one. */
const STRIDE = 1e-3;

/** So many steps in a row that leave the distance all but unchanged mean a local minimum, or equations in conflict. */
const MAX_STALLS = 5;
const STALL = 1e-6;

/** Close to a solution, a step that leaves more than this share of the distance has met rounding. */
const PROGRESS = 0.9;

/** The cost of evaluating an entry of the Jacobian, and the overhead of a step, in multiplications. */
const WORK = { entry: 100, step: 1e4 };

/** A solution's next Newton step is a smaller share of each value than this. At a repeated root it is about 1e-8. */
const CONVERGED_STEP = 1e-4;
/** A step this short is rounding, even from a value of 0. */
const NO_STEP = 1e-9;

/** Values that grow by this factor while the Jacobian turns singular have run off. */
const RUN_OFF = 1e3;

/** Newton's iteration on a block. One serves all blocks of its size. */
export class Iteration {
  /** In the order in which to try them. */
  readonly methods: readonly Method[];
  /** A running count of the arithmetic done, roughly in multiplications. */
  work = 0;
  private readonly linear: Linearization;
  private readonly scratch: Float64Array;
  #sizeAtStart = 1;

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
    const { linear } = this;
    if (!(block.evaluate() < Infinity)) return false;
    method.restart();
    block.read(this.scratch);
    this.#sizeAtStart = Math.max(1, maxAbs(this.scratch));
    for (let count = 0, strides = 0, stalls = 0; ; count++) {
      const smooth = block.linearize();
      if (isAtFullPrecision(block)) return this.#hasConverged(block, smooth);
      if (!smooth || stalls >= MAX_STALLS || count >= maxIterations) break;
      linear.update(block);
      this.work += block.size ** 3 * (linear.singular ? 3 : 1 / 3) + WORK.entry * block.entries.length + WORK.step;
      if (linear.centreDistance < CLOSE) {
        if (this.#isStriding() && ++strides >= MAX_STRIDES) return false;
        if (linear.tryStep(block, linear.newton) < PROGRESS * linear.centreDistance) continue;
        this.#returnToCentre(block);
        if (isSolved(block)) break;
      }
      if (!method.advance(block)) {
        this.#returnToCentre(block);
        break;
      }
      stalls = Math.abs(linear.distance(block) / linear.centreDistance - 1) < STALL ? stalls + 1 : 0;
    }
    return isSolved(block, tolerance) && this.#hasConverged(block, block.linearize());
  }

  /**
   * Small residuals are not enough: where values run off, every term shrinks with them, and only Newton's step shows
   * that the solution is no nearer. The block must be evaluated and linearized.
   */
  #hasConverged(block: Block, isSmooth: boolean): boolean {
    const { linear, scratch } = this;
    if (isSmooth && !isAllRounding(block)) {
      linear.update(block);
      // A step of least squares is short even where the equations are in conflict.
      if (linear.singular && maxAbs(linear.centre) > RUN_OFF * this.#sizeAtStart && isInConflict(block)) return false;
      linear.correction(block, scratch, true);
      for (let j = 0; j < block.size; j++) {
        const value = Math.abs(linear.centre[j]);
        const isOutward = Math.abs(linear.centre[j] + scratch[j]) > value;
        const unit = block.point.units[block.variables[j]];
        if (Math.abs(scratch[j]) > CONVERGED_STEP * (isOutward ? value : Math.max(value, unit)) + NO_STEP * unit)
          return false;
      }
    }
    return !hasEscaped(block, scratch);
  }

  #returnToCentre(block: Block): void {
    block.write(this.linear.centre);
    block.evaluate();
  }

  #isStriding(): boolean {
    const { centre, newton } = this.linear;
    for (let j = 0; j < centre.length; j++) if (Math.abs(centre[j]) > 1 && newton[j] / centre[j] > STRIDE) return true;
    return false;
  }
}
