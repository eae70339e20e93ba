// Takes a slope in the rule g = [g_y g_u] back to the Jacobian J. With Z the response of the dynamic model's point to
// the states and shocks, J·Z = 0. So dJ·Z + A·dg + f₊·dg⁺_y·g_s = 0, where g_s are the states' rows of g. Its adjoint is
//   Aᵀ·Λ + (X in the rows of the forward variables) = ḡ,   X = f₊ᵀ·Λ·g_sᵀ,   and then J̄ = −Λ·Zᵀ.

import type { LinearRule } from "../analysis/linear-rule.js";
import type { Model } from "../core/model.js";
import type { Point } from "../core/point.js";
import { solveByDoubling } from "../linalg/doubling.js";
import { dense, transposeInto, type Dense } from "../linalg/matrix.js";
import { multiplyInto, multiplyTransposedInto } from "../linalg/multiply.js";
import { Coefficients } from "./coefficients.js";
import { CURRENT, LAG, LEAD, indicesOf, type Indices } from "./indices.js";

/** The sum for X stops at terms that rounding would lose. */
const NEGLIGIBLE = 1e-16;

function copyRows(to: Dense, { cols, data }: Dense, rows: readonly number[]): void {
  for (let i = 0, k = 0; i < rows.length; i++)
    for (let j = 0; j < to.cols; j++) to.data[k++] = data[rows[i] * cols + j];
}

export class RuleSlope {
  /** The slope in each entry of the Jacobian. */
  readonly byJacobian: Float64Array;
  private readonly indices: Indices;
  private readonly coefficients: Coefficients;
  private readonly point: Float64Array;
  private readonly steady: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly forwardRule: Dense;
  private readonly stateRows: Dense;
  private readonly transition: Dense;
  /** L and M of coefficients.ts, and their transposes. */
  private readonly toLeads: readonly [Dense, Dense, Dense, Dense];
  /** A row for each forward variable: first for Lᵀ·ḡ, then for its rows of Z. */
  private readonly wide: Dense;
  private readonly x: Dense;

  constructor(private readonly model: Model) {
    const indices = (this.indices = indicesOf(model));
    const { size, shockCount, part } = indices;
    const [states, jumps] = [indices.backward.length, indices.forward.length];
    this.coefficients = new Coefficients(indices);
    this.point = new Float64Array(3 * size + shockCount);
    this.steady = this.point.subarray(2 * size);
    [this.jacobian, this.byJacobian] = [new Float64Array(part.length), new Float64Array(part.length)];
    [this.forwardRule, this.x] = [dense(jumps, states), dense(jumps, states)];
    [this.stateRows, this.transition] = [dense(states, states + shockCount), dense(states, states)];
    this.toLeads = [dense(size, jumps), dense(jumps, jumps), dense(jumps, size), dense(jumps, jumps)];
    this.wide = dense(jumps, states + shockCount);
  }

  /** Overwrites `byG` with Λ. False if the rule has no derivative that can be computed. */
  compute({ y, x, p }: Point, { g }: LinearRule, byG: Dense): boolean {
    const { point, jacobian, coefficients, forwardRule, stateRows, transition, wide } = this;
    const { backward, forward } = this.indices;
    const [l, m, lTransposed, mTransposed] = this.toLeads;
    for (let date = 0; date < 3; date++) point.set(y, date * y.length);
    point.set(x, 3 * y.length);
    this.model.dynamic.jacobian(point, p, this.steady, jacobian);
    copyRows(forwardRule, g, forward);
    copyRows(stateRows, g, backward);
    if (!coefficients.factor(jacobian, forwardRule)) return false;
    coefficients.respondToLeads(jacobian, l, m);
    transposeInto(lTransposed, l);
    transposeInto(mTransposed, m);
    const states = backward.length;
    for (let i = 0; i < states; i++)
      for (let j = 0; j < states; j++) transition.data[j * states + i] = stateRows.data[i * g.cols + j];
    // X = −Lᵀ·ḡ·g_sᵀ + Mᵀ·X·(the states' transition)ᵀ.
    multiplyInto(wide, lTransposed, byG);
    multiplyTransposedInto(this.x, wide, stateRows, -1);
    if (!solveByDoubling(this.x, mTransposed, transition, NEGLIGIBLE)) return false;
    for (let i = 0; i < forward.length; i++)
      for (let j = 0; j < states; j++) byG.data[forward[i] * g.cols + j] -= this.x.data[i * states + j];
    coefficients.lu.solveTransposed(byG);
    multiplyInto(wide, forwardRule, stateRows);
    this.#toEntries(g, byG);
    return true;
  }

  #toEntries(g: Dense, { cols, data: multipliers }: Dense): void {
    const { equation, part, subject, backward, backwardPlace, forwardPlace } = this.indices;
    for (let k = 0; k < part.length; k++) {
      const row = equation[k] * cols;
      let sum = 0;
      if (part[k] === CURRENT || part[k] === LEAD) {
        const { data } = part[k] === LEAD ? this.wide : g;
        const from = (part[k] === LEAD ? forwardPlace[subject[k]] : subject[k]) * cols;
        for (let j = 0; j < cols; j++) sum += multipliers[row + j] * data[from + j];
      } else sum = multipliers[row + (part[k] === LAG ? backwardPlace[subject[k]] : backward.length + subject[k])];
      this.byJacobian[k] = -sum;
    }
  }
}
