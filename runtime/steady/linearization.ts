import { Lu } from "../linalg/lu.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { isRounding, roundingNoise } from "./accuracy.js";
import { ROUNDING, type Block } from "./block.js";
import { LeastSquares } from "./least-squares.js";

/** Below this reciprocal condition number, the equilibrated Jacobian is treated as singular. */
const SINGULAR = 1e-13;
/** One over a smaller number is about to overflow. */
const INVERTIBLE = 1e-300;

/** A block's linear model around the current iterate, and the Newton step. One serves all blocks of its size. */
export class Linearization {
  /** The iterate. */
  readonly centre: Float64Array;
  /** The unit in which each variable's moves are measured. */
  readonly units: Float64Array;
  /** These turn residuals into distances: each is 1 over the residual's change when every variable moves one unit. */
  readonly weights: Float64Array;
  /** The weighted residuals at the centre. */
  readonly residuals: Float64Array;
  /** The Newton step; where the Jacobian is singular, the shortest step of least squares. */
  readonly newton: Float64Array;
  /** `distance` at the centre. */
  centreDistance = 0;
  singular = false;

  private readonly matrix: Dense;
  private readonly columnScales: Float64Array;
  readonly #lu: Lu;
  #leastSquares: LeastSquares | undefined;

  constructor(readonly size: number) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.centre, this.units, this.weights] = [vector(), vector(), vector()];
    [this.residuals, this.newton, this.columnScales] = [vector(), vector(), vector()];
    this.matrix = dense(size, size);
    this.#lu = new Lu(size);
  }

  /** Takes the block's present point, evaluated and linearized, as the centre. */
  update(block: Block): void {
    const { size, centre, units, weights } = this;
    const { entries, entryRows, entryColumns } = block;
    block.read(centre);
    for (let j = 0; j < size; j++) {
      units[j] = Math.max(Math.abs(centre[j]), block.point.units[block.variables[j]]);
      weights[j] = 0;
    }
    for (let e = 0; e < entries.length; e++) {
      weights[entryRows[e]] += Math.abs(block.point.jacobian[entries[e]]) * units[entryColumns[e]];
    }
    for (let i = 0; i < size; i++) {
      weights[i] = weights[i] > INVERTIBLE ? 1 / weights[i] : 1;
      this.residuals[i] = weights[i] * block.residual(i);
    }
    this.centreDistance = this.distance(block);
    this.#factor(block);
    this.correction(block, this.newton);
  }

  /** The norm of the block's weighted residuals, less what is rounding. */
  distance(block: Block): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) {
      const excess = this.weights[i] * Math.max(0, Math.abs(block.residual(i)) - roundingNoise(block, i) / 2);
      sum += excess * excess;
    }
    return Math.sqrt(sum);
  }

  /** Moves the block to centre + share × step, and returns the `distance` there: NaN outside the model's domain. */
  tryStep(block: Block, step: Float64Array, share = 1): number {
    for (let j = 0; j < this.size; j++) {
      const value = this.centre[j] + share * step[j];
      // What is left of a value that the step cancels is rounding, and the answer is 0.
      block.point.y[block.variables[j]] = Math.abs(value) <= ROUNDING * Math.abs(this.centre[j]) ? 0 : value;
    }
    return block.evaluate() < Infinity ? this.distance(block) : NaN;
  }

  /** The step that the centre's Jacobian prescribes for the block's present residuals. */
  correction(block: Block, step: Float64Array, ignoresRounding = false): void {
    for (let i = 0; i < this.size; i++)
      step[i] = ignoresRounding && isRounding(block, i) ? 0 : -this.weights[i] * block.residual(i);
    if (this.singular) return this.#leastSquares!.solveVector(step);
    if (this.size > 1) this.#lu.solveVector(step);
    else step[0] /= this.matrix.data[0];
    for (let j = 0; j < this.size; j++) step[j] /= this.columnScales[j];
  }

  /** The norm of a step, in `units`. */
  length(step: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < this.size; j++) sum += (step[j] / this.units[j]) ** 2;
    return Math.sqrt(sum);
  }

  #factor({ entries, entryRows, entryColumns, point }: Block): void {
    const { size, matrix, weights, columnScales } = this;
    columnScales.fill(0);
    matrix.data.fill(0);
    for (let e = 0; e < entries.length; e++) {
      const j = entryColumns[e];
      columnScales[j] = Math.max(columnScales[j], Math.abs(weights[entryRows[e]] * point.jacobian[entries[e]]));
    }
    for (let e = 0; e < entries.length; e++) {
      const i = entryRows[e];
      const j = entryColumns[e];
      if (columnScales[j] > 0) matrix.data[i * size + j] = (weights[i] * point.jacobian[entries[e]]) / columnScales[j];
    }
    this.singular = size === 1 ? matrix.data[0] === 0 : !(this.#lu.factor(matrix) && this.#lu.isConditioned(SINGULAR));
    if (this.singular) (this.#leastSquares ??= new LeastSquares(size)).factor(matrix.data, columnScales);
  }
}

/** A way to choose the next iterate. */
export interface Method {
  /** Forgets earlier steps. */
  restart(): void;
  /** Moves the block from the centre to a better point, and leaves it evaluated there. False if it finds none. */
  advance(block: Block): boolean;
}
