import { Lu } from "../linalg/lu.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";

/** out[to…] += weight · source[from…], over `count` entries. */
function addRow(
  out: Float64Array,
  to: number,
  weight: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  for (let j = 0; j < count; j++) out[to + j] += weight * source[from + j];
}

/**
 * The whole rule from the part of it that forms expectations, g⁺_y. With A = f₊·g⁺_y·J⁻ + f₀, equation (3) of the
 * first-order paper reads A·[g_y g_u] + [f₋ f_u] = 0, so one factorization gives every row, the static ones included.
 */
export class Coefficients {
  /** [g_y g_u]: a row for each variable; a column for each state, then for each shock. */
  readonly g: Dense;
  /** The factors of A. */
  readonly lu: Lu;
  private readonly a: Dense;
  private readonly forwardRows: Dense;
  private readonly backwardRows: Dense;
  private readonly expected: Dense;
  private readonly residuals: Dense;
  private readonly columnSizes: Float64Array;

  constructor(private readonly indices: Indices) {
    const { size, shockCount, backward, forward } = indices;
    const width = backward.length + shockCount;
    this.g = dense(size, width);
    this.lu = new Lu(size);
    this.a = dense(size, size);
    this.forwardRows = dense(forward.length, backward.length);
    this.backwardRows = dense(backward.length, width);
    this.expected = dense(forward.length, width);
    this.residuals = dense(size, width);
    this.columnSizes = new Float64Array(width);
  }

  /** Fills g. False, with g undefined, if A is singular. */
  solve(jacobian: Float64Array, forwardRule: Dense): boolean {
    const { size, backward, backwardPlace, forwardPlace, equation, part, subject } = this.indices;
    const states = backward.length;
    const a = this.a.data.fill(0);
    const g = this.g.data.fill(0);
    for (let k = 0; k < jacobian.length; k++) {
      const row = equation[k] * size;
      if (part[k] === CURRENT) {
        a[row + subject[k]] += jacobian[k];
      } else if (part[k] === LEAD) {
        const from = forwardPlace[subject[k]] * states;
        for (let j = 0; j < states; j++) a[row + backward[j]] += jacobian[k] * forwardRule.data[from + j];
      } else {
        const column = part[k] === LAG ? backwardPlace[subject[k]] : states + subject[k];
        g[equation[k] * this.g.cols + column] = -jacobian[k];
      }
    }
    if (!this.lu.factor(this.a)) return false;
    this.lu.solve(this.g);
    return true;
  }

  /**
   * The largest entry of f₊·g⁺_y·g⁻ + f₀·g + [f₋ f_u], from g alone, each relative to the size of its column's terms.
   * The Jacobian must be equilibrated. NaN if g is not finite.
   */
  relativeResidual(jacobian: Float64Array): number {
    const { backward, backwardPlace, forwardPlace, equation, part, subject } = this.indices;
    const { cols: width, data: g } = this.g;
    const expected = this.expectations();
    const residuals = this.residuals.data.fill(0);
    for (let k = 0; k < jacobian.length; k++) {
      const row = equation[k] * width;
      if (part[k] === CURRENT) addRow(residuals, row, jacobian[k], g, subject[k] * width, width);
      else if (part[k] === LEAD) addRow(residuals, row, jacobian[k], expected, forwardPlace[subject[k]] * width, width);
      else residuals[row + (part[k] === LAG ? backwardPlace[subject[k]] : backward.length + subject[k])] += jacobian[k];
    }

    const sizes = this.columnSizes.fill(Number.MIN_VALUE);
    this.addToSizes(g);
    this.addToSizes(expected);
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
  private expectations(): Float64Array {
    const { backward, forward } = this.indices;
    const { cols: width, data: g } = this.g;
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

  private addToSizes(rows: Float64Array): void {
    const sizes = this.columnSizes;
    for (let row = 0; row < rows.length; row += sizes.length) {
      for (let j = 0; j < sizes.length; j++) sizes[j] += Math.abs(rows[row + j]);
    }
  }
}
