import { Lu } from "../linalg/lu.js";
import { clear, dense, type Dense } from "../linalg/matrix.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";

/**
 * The whole rule from the part of it that forms expectations, g⁺_y. With A = f₊·g⁺_y·J⁻ + f₀, equation (3) of the
 * first-order paper reads A·[g_y g_u] + [f₋ f_u] = 0, so one factorization gives every row, the static ones included.
 */
export class Coefficients {
  /** [g_y g_u]: a row for each variable; a column for each state, then for each shock. */
  readonly g: Dense;
  /** The factors of A. */
  readonly lu: Lu;
  readonly #a: Dense;

  constructor(private readonly indices: Indices) {
    const { size, shockCount, backward } = indices;
    const width = backward.length + shockCount;
    this.g = dense(size, width);
    this.lu = new Lu(size);
    this.#a = dense(size, size);
  }

  /** Fills g. False, with g undefined, if A is singular. */
  solve(jacobian: Float64Array, forwardRule: Dense): boolean {
    if (!this.factor(jacobian, forwardRule)) return false;
    this.lu.solve(this.g);
    return true;
  }

  /** Factors A, and leaves −[f₋ f_u] in g. */
  factor(jacobian: Float64Array, forwardRule: Dense): boolean {
    const { size, backward, backwardPlace, forwardPlace, equation, part, subject } = this.indices;
    const states = backward.length;
    const a = clear(this.#a.data);
    const g = clear(this.g.data);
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
    return this.lu.factor(this.#a);
  }

  /** L = −A⁻¹·f₊, how today's variables respond to expected ones, and its forward rows M. A must have been factored. */
  respondToLeads(jacobian: Float64Array, l: Dense, m: Dense): void {
    const { forward, forwardPlace, equation, part, subject } = this.indices;
    const { cols: jumps, data } = l;
    clear(data);
    for (let k = 0; k < jacobian.length; k++)
      if (part[k] === LEAD) data[equation[k] * jumps + forwardPlace[subject[k]]] = -jacobian[k];
    this.lu.solve(l);
    for (let i = 0; i < jumps; i++)
      for (let j = 0; j < jumps; j++) m.data[i * jumps + j] = data[forward[i] * jumps + j];
  }
}
