import { solveByDoubling, solveEntryByEntry } from "../linalg/doubling.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import type { Coefficients } from "./coefficients.js";
import type { Indices } from "./indices.js";

const SUMMED = 1e-16;
/** Up to so many, elimination is faster than doubling. */
const FEW_UNKNOWNS = 16;

/**
 * Section 5 of the first-order paper: the response G to variables that the model does not influence, and that follow
 * a process of their own. It solves the Sylvester equation A·G + f₊·G⁺ₓ·H + B = 0. The first columns of G, marked ₓ,
 * are the process's states, and H gives their next values from all columns.
 */
export class Coupling {
  private readonly l: Dense;
  private readonly m: Dense;
  private readonly forward: Dense;
  private readonly expected: Dense;

  /** `transition` is workspace, with a row and a column for each of the process's states. */
  constructor(
    private readonly indices: Indices,
    private readonly coefficients: Coefficients,
    private readonly transition: Dense,
    columns: number,
  ) {
    const [jumps, states] = [indices.forward.length, transition.rows];
    this.l = dense(indices.size, jumps);
    this.m = dense(jumps, jumps);
    this.forward = dense(jumps, states);
    this.expected = dense(jumps, columns);
  }

  /** Turns −B into G, once `coefficients` has factored A. False if the process outgrows the model's discounting, which a stable one cannot. */
  solve(g: Dense, h: Dense, jacobian: Float64Array, isStable = false): boolean {
    const { l, m, transition, forward, expected } = this;
    const { rows: jumps, cols: states } = forward;
    this.coefficients.lu.solve(g);
    if (jumps === 0 || states === 0) return true;
    this.coefficients.respondToLeads(jacobian, l, m);
    for (let j = 0; j < states; j++) {
      for (let i = 0; i < jumps; i++) forward.data[i * states + j] = g.data[this.indices.forward[i] * g.cols + j];
      for (let i = 0; i < states; i++) transition.data[i * states + j] = h.data[i * h.cols + j];
    }
    if (isStable && jumps * states <= FEW_UNKNOWNS) solveEntryByEntry(forward, m, transition);
    else if (!solveByDoubling(forward, m, transition, SUMMED)) return false;
    multiplyInto(expected, forward, h);
    multiplyInto(g, l, expected, 1, 1);
    return true;
  }
}
