import { reserve } from "../linalg/kernels.js";
import { copyIn, type Dense } from "../linalg/matrix.js";
import { CURRENT, LAG, LEAD, type Indices } from "./indices.js";

/** Holds a first-order rule against equation (3) of the paper, whatever way it was found. */
export class RuleResidual {
  readonly #columnSizes: Float64Array;

  constructor(private readonly indices: Indices) {
    this.#columnSizes = new Float64Array(indices.backward.length + indices.shockCount);
  }

  /**
   * The largest entry of f₊·g⁺_y·g⁻ + f₀·g + [f₋ f_u], from g alone, each relative to the size of its column's terms.
   * The Jacobian must be equilibrated. NaN if g is not finite.
   */
  of(rule: Dense, jacobian: Float64Array): number {
    const { size, backward, forward, backwardPlace, forwardPlace, equation, part, subject } = this.indices;
    const width = rule.cols;
    const states = backward.length;
    // On the heap: g, the expectations g⁺_y·g⁻, the residuals, g⁺, g⁻, the Jacobian and a 1.
    const [expected, residuals] = [size * width, (size + forward.length) * width];
    const [forwardRows, backwardRows] = [residuals + expected, 2 * residuals];
    const entries = backwardRows + states * width;
    const kernels = reserve(entries + jacobian.length + 1);
    const heap = kernels.heap.fill(0, expected, entries);
    copyIn(heap, 0, rule);
    heap.set(jacobian, entries);
    const one = entries + jacobian.length;
    heap[one] = 1;
    for (let i = 0; i < forward.length; i++)
      kernels.addRows(states, 1, 1, one, 0, forward[i] * width, 0, forwardRows + i * width);
    for (let i = 0; i < states; i++)
      kernels.addRows(width, 1, 1, one, 0, backward[i] * width, 0, backwardRows + i * width);
    kernels.addProduct(forward.length, width, states, 1, forwardRows, width, 1, backwardRows, width, expected, width);
    for (let k = 0; k < jacobian.length; k++) {
      const row = residuals + equation[k] * width;
      if (part[k] === CURRENT || part[k] === LEAD) {
        const source = part[k] === LEAD ? size + forwardPlace[subject[k]] : subject[k];
        kernels.addRows(width, 1, 1, entries + k, 0, source * width, 0, row);
      } else heap[row + (part[k] === LAG ? backwardPlace[subject[k]] : states + subject[k])] += jacobian[k];
    }

    const sizes = this.#columnSizes.fill(Number.MIN_VALUE);
    for (let at = 0; at < residuals;) for (let j = 0; j < width; j++) sizes[j] += Math.abs(heap[at++]);
    let largest = 0;
    for (let at = residuals; at < forwardRows;) {
      for (let j = 0; j < width; j++) {
        const residual = Math.abs(heap[at++]);
        if (!(residual <= largest * sizes[j])) largest = Math.max(largest, residual / sizes[j]);
      }
    }
    return largest;
  }
}
