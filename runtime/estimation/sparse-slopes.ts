import type { Derivatives } from "../core/observation.js";
import type { Point } from "../core/point.js";

/** Generated derivatives, with room for their values. */
export class SparseSlopes {
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;

  constructor(private readonly derivatives: Derivatives) {
    const { sparsity } = derivatives;
    this.rows = Int32Array.from(sparsity.flatMap((columns, row) => columns.map(() => row)));
    this.columns = Int32Array.from(sparsity.flat());
    this.values = new Float64Array(this.columns.length);
  }

  /** The chain rule: adds to `byColumn` what the slopes in the rows imply. A row with no slope may have no derivative. */
  pullBack({ y, x, p }: Point, byRow: Float64Array, byColumn: Float64Array): void {
    const { rows, columns, values } = this;
    this.derivatives.evaluate(y, x, p, values.fill(0));
    for (let k = 0; k < values.length; k++)
      if (byRow[rows[k]] !== 0) byColumn[columns[k]] += byRow[rows[k]] * values[k];
  }
}
