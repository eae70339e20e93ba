/** A column shorter than this share of the longest, once the earlier ones are taken out of it, depends on them. */
const RANK_TOLERANCE = 1e-11;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

function divide(target: Float64Array, divisor: number): void {
  for (let i = 0; i < target.length; i++) target[i] /= divisor;
}

/**
 * Minimum-norm least squares for a square matrix A of any rank. `factor` finds A S = Q L V by two passes of modified
 * Gram–Schmidt, the first with pivoting: Q has r orthonormal columns, L is lower triangular, V has r orthonormal rows,
 * and S is a given diagonal. So the rank is judged on the well-scaled A, and the norm in the caller's own units.
 */
export class LeastSquares {
  private readonly columns: Float64Array[];
  private readonly rows: Float64Array[];
  private readonly lower: Float64Array[];
  private readonly projected: Float64Array;
  /** The columns of Q. */
  private basis: Float64Array[] = [];

  constructor(private readonly n: number) {
    const vectors = (): Float64Array[] => Array.from({ length: n }, () => new Float64Array(n));
    [this.columns, this.rows, this.lower] = [vectors(), vectors(), vectors()];
    this.projected = new Float64Array(n);
  }

  /** `a` is row-major, and is not changed; `scales` is the diagonal of S. */
  factor(a: Float64Array, scales: Float64Array): void {
    const { n, columns } = this;
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) columns[j][i] = a[i * n + j];
    const squares = columns.map((column) => dot(column, column));
    const smallest = RANK_TOLERANCE ** 2 * Math.max(...squares);
    const remaining = new Set(columns.keys());
    this.basis = [];
    while (remaining.size > 0) {
      let pivot = -1;
      for (const j of remaining) if (pivot < 0 || squares[j] > squares[pivot]) pivot = j;
      if (!(squares[pivot] > smallest)) break;
      remaining.delete(pivot);
      const row = this.rows[this.basis.length].fill(0);
      const length = Math.sqrt(squares[pivot]);
      divide(columns[pivot], length);
      row[pivot] = length * scales[pivot];
      for (const j of remaining) {
        const share = dot(columns[pivot], columns[j]);
        if (share === 0) continue;
        addMultiple(columns[j], -share, columns[pivot]);
        squares[j] = dot(columns[j], columns[j]);
        row[j] = share * scales[j];
      }
      this.basis.push(columns[pivot]);
    }
    this.#orthogonalizeRows();
  }

  /** Replaces b by the shortest x that minimizes ‖A S x − b‖. */
  solveVector(b: Float64Array): void {
    const { basis, rows, lower, projected } = this;
    for (let k = 0; k < basis.length; k++) {
      let share = dot(basis[k], b);
      addMultiple(b, -share, basis[k]);
      for (let i = 0; i < k; i++) share -= lower[k][i] * projected[i];
      projected[k] = share / lower[k][k];
    }
    b.fill(0);
    for (let k = 0; k < basis.length; k++) addMultiple(b, projected[k], rows[k]);
  }

  #orthogonalizeRows(): void {
    const { rows, lower } = this;
    for (let k = 0; k < this.basis.length; k++) {
      lower[k].fill(0);
      // Twice, since S may have made the rows nearly parallel.
      for (let pass = 0; pass < 2; pass++) {
        for (let i = 0; i < k; i++) {
          const share = dot(rows[i], rows[k]);
          addMultiple(rows[k], -share, rows[i]);
          lower[k][i] += share;
        }
      }
      lower[k][k] = Math.sqrt(dot(rows[k], rows[k]));
      divide(rows[k], lower[k][k]);
    }
  }
}
