import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { addRow } from "../linalg/views.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";

/** Holds a first-order rule against equation (3) of the paper, whatever way it was found. */
export class RuleResidual {
  private readonly forwardRows: Dense;
  private readonly backwardRows: Dense;
  private readonly expected: Dense;
  private readonly residuals: Dense;
  private readonly columnSizes: Float64Array;

  constructor(private readonly indices: Indices) {
    const { size, shockCount, backward, forward } = indices;
    const width = backward.length + shockCount;
    this.forwardRows = dense(forward.length, backward.length);
    this.backwardRows = dense(backward.length, width);
    this.expected = dense(forward.length, width);
    this.residuals = dense(size, width);
    this.columnSizes = new Float64Array(width);
  }

  /**
   * The largest entry of f₊·g⁺_y·g⁻ + f₀·g + [f₋ f_u], from g alone, each relative to the size of its column's terms.
   * The Jacobian must be equilibrated. NaN if g is not finite.
   */
  of(rule: Dense, jacobian: Float64Array): number {
    const { backward, backwardPlace, forwardPlace, equation, part, subject } = this.indices;
    const { cols: width, data: g } = rule;
    const expected = this.#expectations(rule);
    const residuals = this.residuals.data.fill(0);
    for (let k = 0; k < jacobian.length; k++) {
      const row = equation[k] * width;
      if (part[k] === CURRENT) addRow(residuals, row, jacobian[k], g, subject[k] * width, width);
      else if (part[k] === LEAD) addRow(residuals, row, jacobian[k], expected, forwardPlace[subject[k]] * width, width);
      else residuals[row + (part[k] === LAG ? backwardPlace[subject[k]] : backward.length + subject[k])] += jacobian[k];
    }

    const sizes = this.columnSizes.fill(Number.MIN_VALUE);
    this.#addToSizes(g);
    this.#addToSizes(expected);
    let largest = 0;
    for (let row = 0; row < residuals.length; row += width) {
      for (let j = 0; j < width; j++) {
        const residual = Math.abs(residuals[row + j]);
        if (!(residual <= largest * sizes[j])) largest = Math.max(largest, residual / sizes[j]);
      }
    }
    return largest;
  }

  /** g⁺_y·g⁻: how the expected forward variables respond to today's states and shocks. */
  #expectations(rule: Dense): Float64Array {
    const { backward, forward } = this.indices;
    const { cols: width, data: g } = rule;
    const states = backward.length;
    for (let i = 0; i < forward.length; i++) {
      for (let j = 0; j < states; j++) this.forwardRows.data[i * states + j] = g[forward[i] * width + j];
    }
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < width; j++) this.backwardRows.data[i * width + j] = g[backward[i] * width + j];
    }
    multiplyInto(this.expected, this.forwardRows, this.backwardRows);
    return this.expected.data;
  }

  #addToSizes(rows: Float64Array): void {
    const sizes = this.columnSizes;
    for (let row = 0; row < rows.length; row += sizes.length) {
      for (let j = 0; j < sizes.length; j++) sizes[j] += Math.abs(rows[row + j]);
    }
  }
}
