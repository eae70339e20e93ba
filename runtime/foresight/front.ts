/** A pivot may be this much smaller than its column's largest entry, if its row is shorter. */
const PIVOT_THRESHOLD = 0.1;
/** A difference this much smaller than its terms is rounding, and so zero. */
const CANCELLATION = 1e-14;
/** Stands for an entry that is zero but already listed, since a true 0 marks one that is not. */
const LISTED_ZERO = 1e-300;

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

/**
 * The equations that Gaussian elimination is working on, each known by a number. Its work follows the nonzero entries,
 * not the width. All is in flat arrays, since the work on one entry is less than that of following a reference.
 */
export class Front {
  private capacity = 0;
  /** For each row: its entries, dense over the columns; the columns that it lists, and their number; its right side. */
  private values = new Float64Array(0);
  private columns = new Int32Array(0);
  private lengths = new Int32Array(0);
  private rights = new Float64Array(0);
  /** The rows that list each column: the k-th of column j is at k·width + j. */
  private rowsOf = new Int32Array(0);
  private readonly counts: Int32Array;
  private readonly spare: number[] = [];

  constructor(private readonly width: number) {
    this.counts = new Int32Array(width);
  }

  newRow(right: number): number {
    if (this.spare.length === 0) this.grow();
    const row = this.spare.pop()!;
    this.rights[row] = right;
    return row;
  }

  /** Adds to an entry. */
  add(row: number, column: number, value: number): void {
    const { width, values } = this;
    if (values[row * width + column] === 0) {
      this.columns[row * width + this.lengths[row]++] = column;
      this.rowsOf[this.counts[column]++ * width + column] = row;
    }
    values[row * width + column] = values[row * width + column] + value || LISTED_ZERO;
  }

  /** Markowitz's count: a bound on the entries that eliminating this column would create. */
  cost(column: number): number {
    const pivot = this.choosePivot(column);
    return pivot >= 0 ? (this.counts[column] - 1) * (this.lengths[pivot] - 1) : 0;
  }

  /**
   * Eliminates a column. Appends the rest of the pivot row to `upper` and returns its right side, both divided by the
   * pivot. Returns undefined if no row has the column: its unknown is then free.
   */
  eliminate(column: number, upper: UpperRows): number | undefined {
    const { width, values, columns, lengths, rights, rowsOf, counts } = this;
    const pivotRow = this.choosePivot(column);
    const start = upper.count;
    const right = pivotRow >= 0 ? this.retire(pivotRow, column, upper) : 0;
    const { values: pivotValues, columns: pivotColumns, count: end } = upper;
    for (let r = 0, count = counts[column]; r < count; r++) {
      const row = rowsOf[r * width + column];
      const first = row * width;
      const factor = values[first + column];
      let last = first + lengths[row] - 1;
      let place = first;
      while (columns[place] !== column) place++;
      columns[place] = columns[last--];
      values[first + column] = 0;
      if (Math.abs(factor) > LISTED_ZERO) {
        rights[row] -= factor * right;
        for (let k = start; k < end; k++) {
          const other = pivotColumns[k];
          const before = values[first + other];
          const after = before - factor * pivotValues[k];
          if (before === 0) {
            columns[++last] = other;
            rowsOf[counts[other]++ * width + other] = row;
          }
          values[first + other] = Math.abs(after) > CANCELLATION * Math.abs(before) + LISTED_ZERO ? after : LISTED_ZERO;
        }
      }
      lengths[row] = last + 1 - first;
      if (last < first) this.spare.push(row);
    }
    counts[column] = 0;
    return pivotRow >= 0 ? right : undefined;
  }

  /** −1 if there is none. */
  private choosePivot(column: number): number {
    const { width, values, lengths, rowsOf } = this;
    const end = this.counts[column] * width;
    let largest = 0;
    for (let at = column; at < end; at += width) {
      const size = Math.abs(values[rowsOf[at] * width + column]);
      if (size > largest) largest = size;
    }
    let best = -1;
    for (let at = column, shortest = width + 1; largest > LISTED_ZERO && at < end; at += width) {
      const row = rowsOf[at];
      if (lengths[row] >= shortest || !(Math.abs(values[row * width + column]) >= PIVOT_THRESHOLD * largest)) continue;
      best = row;
      shortest = lengths[row];
    }
    return best;
  }

  /** Moves a pivot row from the front to `upper`, and returns its right side over the pivot. */
  private retire(row: number, column: number, upper: UpperRows): number {
    const { width, values, columns, rowsOf, counts } = this;
    const first = row * width;
    const end = first + this.lengths[row];
    const pivot = values[first + column];
    upper.makeRoom(end - first);
    for (let k = first; k < end; k++) {
      const other = columns[k];
      if (other !== column && Math.abs(values[first + other]) > LISTED_ZERO) {
        upper.columns[upper.count] = other;
        upper.values[upper.count++] = values[first + other] / pivot;
      }
      let at = other;
      while (rowsOf[at] !== row) at += width;
      rowsOf[at] = rowsOf[--counts[other] * width + other];
      values[first + other] = 0;
    }
    this.lengths[row] = 0;
    this.spare.push(row);
    return this.rights[row] / pivot;
  }

  /** Two periods' equations mostly suffice. */
  private grow(): void {
    const { width, capacity, values, columns, lengths, rights, rowsOf } = this;
    const rows = (this.capacity += Math.ceil((2 * width) / 3));
    (this.values = new Float64Array(rows * width)).set(values);
    (this.columns = new Int32Array(rows * width)).set(columns);
    (this.rowsOf = new Int32Array(rows * width)).set(rowsOf);
    (this.lengths = new Int32Array(rows)).set(lengths);
    (this.rights = new Float64Array(rows)).set(rights);
    for (let row = rows - 1; row >= capacity; row--) this.spare.push(row);
  }
}
