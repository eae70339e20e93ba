import type { Model } from "../../core/model.js";
import { Lu } from "../../linalg/lu.js";
import { dense, transposeInto, type Dense } from "../../linalg/matrix.js";
import { multiplyInto, multiplyTransposedInto } from "../../linalg/multiply.js";
import { ScaledSchur } from "../../linalg/scaled-schur.js";
import { smallVector } from "../../linalg/slab.js";
import { Substitution } from "../../linalg/substitution.js";
import { TriangularSylvester } from "../../linalg/sylvester.js";
import { packedSize } from "../../linalg/symmetric.js";
import { addRow, takeRows, viewOf } from "../../linalg/views.js";

/**
 * The linear equation that every higher derivative X of the policy function solves:
 *
 *   A·X + f₊·(W + X⁺(h, …, h)) + D = 0,   A = f₀ + f₊·g_y⁺·J⁻.
 *
 * X has a packed column for each derivative in s = (y⁻, u), and h is the derivative of next period's y⁻ in s. D, for
 * the equations that are not linear, and W, for the forward variables, hold what lower orders contribute.
 * Only X⁺ in y⁻ alone appears on both sides, so the Sylvester equation is solved for that small part.
 */
export class Recursion {
  private readonly a: Dense;
  private readonly lu: Lu;
  /** X = loading · [D; W + X⁺(h, …, h)]. */
  private readonly loading: Dense;
  private readonly forwardLoading: Dense;
  /** The same in the Schur basis of M = J⁺A⁻¹f₊. */
  private readonly rotatedLoading: Dense;
  private readonly m: Dense;
  private readonly c: Dense;
  private readonly schurOfM: ScaledSchur;
  private readonly schurOfC: ScaledSchur;
  /** Uᵀ and (U⁻¹h)ᵀ, where h_y = U·T·U⁻¹. */
  private readonly intoBasis: Dense;
  private readonly outOfBasis: Dense;
  private readonly substitution: Substitution;
  private readonly sylvester: TriangularSylvester;
  private readonly buffers: Float64Array[];
  private readonly forcing: Float64Array;
  private readonly forcingOfStates: Float64Array;
  private readonly sources: readonly number[];

  /** `curved` lists the equations with second derivatives. */
  constructor(
    private readonly model: Model,
    private readonly curved: readonly number[],
    order: number,
  ) {
    const n = model.equations.length;
    const [nb, nf] = [model.timing.backward.length, model.timing.forward.length];
    const ns = nb + model.shocks.length;
    const sources = curved.length + nf;
    this.a = dense(n, n);
    this.lu = new Lu(n);
    this.loading = dense(n, sources);
    this.forwardLoading = dense(nf, sources);
    this.rotatedLoading = dense(nf, sources);
    this.m = dense(nf, nf);
    this.c = dense(nb, nb);
    this.schurOfM = new ScaledSchur(nf);
    this.schurOfC = new ScaledSchur(nb);
    this.intoBasis = dense(nb, nb);
    this.outOfBasis = dense(ns, nb);
    this.substitution = new Substitution(order, nb, ns, nf);
    this.sylvester = new TriangularSylvester(nb, nf);
    const columns = Math.max(1, packedSize(order, ns));
    this.buffers = [0, 1].map(() => new Float64Array(columns * nf));
    this.forcing = new Float64Array(columns * sources);
    this.forcingOfStates = new Float64Array(packedSize(order, nb) * sources);
    this.sources = [...Array(sources).keys()];
  }

  /** Takes the first-order solution, and the units in which it is well scaled. Returns false if A is singular or a decomposition fails. */
  prepare(jacobian: Float64Array, gy: Dense, hTransposed: Dense, units: Float64Array): boolean {
    const { a, loading, forwardLoading, m, c, curved } = this;
    const { backward, forward } = this.model.timing;
    const n = a.rows;
    a.data.fill(0);
    loading.data.fill(0);
    curved.forEach((row, source) => (loading.data[row * loading.cols + source] = -1));
    let entry = 0;
    this.model.dynamic.sparsity.forEach((columns, row) => {
      for (const column of columns) {
        const value = jacobian[entry++];
        if (column >= n && column < 2 * n) a.data[row * n + column - n] += value;
        if (column < 2 * n || column >= 3 * n) continue;
        const variable = column - 2 * n;
        loading.data[row * loading.cols + curved.length + forward.indexOf(variable)] = -value;
        for (let j = 0; j < backward.length; j++)
          a.data[row * n + backward[j]] += value * gy.data[variable * gy.cols + j];
      }
      // Pivoting compares rows, so each is brought to the same size.
      let largest = 0;
      for (let j = 0; j < n; j++) largest = Math.max(largest, Math.abs(a.data[row * n + j]) * units[j]);
      const scale = 2 ** -Math.round(Math.log2(largest));
      for (let k = row * n; k < (row + 1) * n; k++) a.data[k] *= scale;
      for (let k = row * loading.cols; k < (row + 1) * loading.cols; k++) loading.data[k] *= scale;
    });
    if (!this.lu.factor(a)) return false;
    this.lu.solve(loading);

    takeRows(forwardLoading, loading, forward);
    m.data.fill(0);
    for (let i = 0; i < m.rows; i++)
      addRow(m.data, i * m.cols, -1, forwardLoading.data, i * loading.cols + curved.length, m.cols);
    takeRows(c, gy, backward);
    if (
      !this.schurOfM.decompose(
        m,
        forward.map((i) => units[i]),
      ) ||
      !this.schurOfC.decompose(
        c,
        backward.map((i) => units[i]),
      )
    )
      return false;
    multiplyInto(this.rotatedLoading, this.schurOfM.inverse, forwardLoading);
    transposeInto(this.intoBasis, this.schurOfC.basis);
    multiplyTransposedInto(this.outOfBasis, hTransposed, this.schurOfC.inverse);
    return true;
  }

  /** D and W for derivatives of this order in s, as zeros to add to. They share one buffer with all other orders. */
  begin(order: number): { d: Dense; w: Dense } {
    const columns = packedSize(order, this.outOfBasis.rows);
    const [curved, nf] = [this.curved.length, this.m.rows];
    this.forcing.fill(0, 0, (curved + nf) * columns);
    return { d: viewOf(this.forcing, curved, columns), w: viewOf(this.forcing, nf, columns, curved * columns) };
  }

  /** Returns X, newly made. W becomes W + X⁺(h, …, h). */
  solve(order: number): Dense {
    const { loading, rotatedLoading, substitution } = this;
    const [first, second] = this.buffers;
    const nf = this.m.rows;
    const columns = packedSize(order, this.outOfBasis.rows);
    const inStates = packedSize(order, this.c.rows);
    const forcing = viewOf(this.forcing, loading.cols, columns);
    if (nf > 0 && inStates > 0) {
      const byVariable = viewOf(first, nf, inStates);
      const ofStates = viewOf(this.forcingOfStates, forcing.rows, inStates);
      multiplyInto(byVariable, rotatedLoading, takeRows(ofStates, forcing, this.sources));
      transposeInto(viewOf(second, inStates, nf), byVariable);
      substitution.apply(first, second, order, this.intoBasis);
      this.sylvester.solve(first, order, this.schurOfM.t, this.schurOfC.t);
      substitution.apply(second, first, order, this.outOfBasis);
      const w = viewOf(this.forcing, nf, columns, this.curved.length * columns);
      multiplyTransposedInto(w, this.schurOfM.basis, viewOf(second, columns, nf), 1, 1);
    }
    const x = dense(loading.rows, columns, smallVector(loading.rows * columns));
    multiplyInto(x, loading, forcing);
    return x;
  }
}
