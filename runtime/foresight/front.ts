/** A pivot may be this much smaller than its column's largest entry, if its row is shorter. */
const PIVOT_THRESHOLD = 0.1;
/** A difference this much smaller than its terms is rounding, and so zero. */
const CANCELLATION = 1e-14;
/** Stands for an entry that is zero but already listed, since a true 0 marks one that is not. */
const LISTED_ZERO = 1e-300;
const isNonzero = (value: number): boolean => value > LISTED_ZERO || value < -LISTED_ZERO;

/** An equation that has not yet been a pivot. `values` is dense over the front's columns; `columns` lists those in use. */
export class FrontRow {
  readonly values: Float64Array;
  readonly columns: Int32Array;
  length = 0;
  right = 0;

  constructor(width: number) {
    this.values = new Float64Array(width);
    this.columns = new Int32Array(width);
  }
}

/** The pivot rows so far, each divided by its pivot: the upper factor, and the right side as it then stood. */
export class UpperRows {
  count = 0;
  values = new Float64Array(1024);
  columns = new Int32Array(1024);

  makeRoom(more: number): void {
    if (this.count + more <= this.values.length) return;
    const { values, columns } = this;
    this.values = new Float64Array(2 * (this.count + more));
    this.columns = new Int32Array(this.values.length);
    this.values.set(values);
    this.columns.set(columns);
  }
}

/** The rows that Gaussian elimination is working on. Its work follows the nonzero entries, not the width. */
export class Front {
  /** For each column, the rows that list it. */
  private readonly rowsOf: FrontRow[][];
  private readonly counts: Int32Array;
  private readonly spare: FrontRow[] = [];

  constructor(private readonly width: number) {
    this.rowsOf = Array.from({ length: width }, () => []);
    this.counts = new Int32Array(width);
  }

  newRow(right: number): FrontRow {
    const row = this.spare.pop() ?? new FrontRow(this.width);
    row.right = right;
    return row;
  }

  /** Adds to an entry. */
  add(row: FrontRow, column: number, value: number): void {
    if (row.values[column] === 0) this.list(row, column);
    row.values[column] = row.values[column] + value || LISTED_ZERO;
  }

  /** Markowitz's count: a bound on the entries that eliminating this column would create. */
  cost(column: number): number {
    const pivot = this.choosePivot(column);
    return pivot ? (this.counts[column] - 1) * (pivot.length - 1) : 0;
  }

  /**
   * Eliminates a column. Appends the rest of the pivot row to `upper` and returns its right side, both divided by the
   * pivot. Returns undefined if no row has the column: its unknown is then free.
   */
  eliminate(column: number, upper: UpperRows): number | undefined {
    const pivotRow = this.choosePivot(column);
    const start = upper.count;
    let right = 0;
    if (pivotRow) {
      upper.makeRoom(pivotRow.length);
      const pivot = pivotRow.values[column];
      right = pivotRow.right / pivot;
      for (let k = 0; k < pivotRow.length; k++) {
        const other = pivotRow.columns[k];
        const value = pivotRow.values[other];
        if (other !== column && isNonzero(value)) {
          upper.columns[upper.count] = other;
          upper.values[upper.count++] = value / pivot;
        }
      }
      this.retire(pivotRow);
    }

    const { values, columns, count: end } = upper;
    const rows = this.rowsOf[column];
    for (let r = 0; r < this.counts[column]; r++) {
      const row = rows[r];
      const entries = row.values;
      const factor = entries[column];
      this.unlist(row, column);
      if (isNonzero(factor)) {
        row.right -= factor * right;
        for (let k = start; k < end; k++) {
          const other = columns[k];
          const before = entries[other];
          const after = before - factor * values[k];
          if (before === 0) this.list(row, other);
          entries[other] = Math.abs(after) > CANCELLATION * Math.abs(before) + LISTED_ZERO ? after : LISTED_ZERO;
        }
      }
      if (row.length === 0) this.spare.push(row);
    }
    this.counts[column] = 0;
    return pivotRow && right;
  }

  private choosePivot(column: number): FrontRow | undefined {
    const rows = this.rowsOf[column];
    const count = this.counts[column];
    let largest = 0;
    for (let r = 0; r < count; r++) largest = Math.max(largest, Math.abs(rows[r].values[column]));
    if (!isNonzero(largest)) return undefined;
    let best: FrontRow | undefined;
    for (let r = 0; r < count; r++) {
      const row = rows[r];
      if (Math.abs(row.values[column]) >= PIVOT_THRESHOLD * largest && (!best || row.length < best.length)) best = row;
    }
    return best;
  }

  private list(row: FrontRow, column: number): void {
    row.columns[row.length++] = column;
    this.rowsOf[column][this.counts[column]++] = row;
  }

  private unlist(row: FrontRow, column: number): void {
    let k = 0;
    while (row.columns[k] !== column) k++;
    row.columns[k] = row.columns[--row.length];
    row.values[column] = 0;
  }

  private retire(row: FrontRow): void {
    for (let k = 0; k < row.length; k++) {
      const column = row.columns[k];
      const rows = this.rowsOf[column];
      let r = 0;
      while (rows[r] !== row) r++;
      rows[r] = rows[--this.counts[column]];
      row.values[column] = 0;
    }
    row.length = 0;
    this.spare.push(row);
  }
}
