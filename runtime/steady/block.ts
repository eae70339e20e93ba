import type { StaticBlock, StaticSection } from "../core/model.js";
import type { DynamicTerms } from "./dynamic-terms.js";
import type { Trial } from "./trial.js";

/** The relative error of a short sum of rounded terms. */
export const ROUNDING = 4 * Number.EPSILON;

/** A slope this small, by itself or beside the others of its equation, may be all that a cancellation left. */
const SUSPECT_SLOPE = 1e-12;

/** Some equations of the long-run model, to be solved for as many variables while the others stay fixed. */
export class Block {
  readonly size: number;
  readonly equations: Int32Array;
  readonly variables: Int32Array;
  /** Σ |∂f/∂y| |y| for each equation, over all its variables: the size of its terms, in its own units. */
  readonly termSizes: Float64Array;
  /** Σ |∂f/∂y| for each equation, with y in `Trial.units`. */
  readonly slopes: Float64Array;
  /** The entries of the Jacobian that lie in the block: each one's index in `Trial.jacobian`, row and column. */
  readonly entries: Int32Array;
  readonly entryRows: Int32Array;
  readonly entryColumns: Int32Array;

  constructor(
    readonly point: Trial,
    readonly sections: readonly StaticSection[],
    { equations, variables }: StaticBlock,
  ) {
    this.size = equations.length;
    this.equations = Int32Array.from(equations);
    this.variables = Int32Array.from(variables);
    this.termSizes = new Float64Array(this.size);
    this.slopes = new Float64Array(this.size);
    const columnOf = new Map(variables.map((variable, column) => [variable, column]));
    const [entries, rows, columns]: number[][] = [[], [], []];
    equations.forEach((equation, row) => {
      for (let k = point.rowStart[equation]; k < point.rowStart[equation + 1]; k++) {
        const column = columnOf.get(point.columns[k]);
        if (column === undefined) continue;
        entries.push(k);
        rows.push(row);
        columns.push(column);
      }
    });
    this.entries = Int32Array.from(entries);
    this.entryRows = Int32Array.from(rows);
    this.entryColumns = Int32Array.from(columns);
  }

  read(values: Float64Array): void {
    for (let j = 0; j < this.size; j++) values[j] = this.point.y[this.variables[j]];
  }

  write(values: Float64Array): void {
    for (let j = 0; j < this.size; j++) this.point.y[this.variables[j]] = values[j];
  }

  /** Takes the block's variables from a vector of all variables. */
  restore(y: Float64Array): void {
    for (let j = 0; j < this.size; j++) this.point.y[this.variables[j]] = y[this.variables[j]];
  }

  residual(row: number): number {
    return this.point.residuals[this.equations[row]];
  }

  /** Computes the residuals, and returns the largest in size: NaN if any is NaN. */
  evaluate(): number {
    this.point.evaluate(this.sections);
    let largest = 0;
    for (let i = 0; i < this.size; i++) largest = Math.max(largest, Math.abs(this.residual(i)));
    return largest;
  }

  /** Computes the Jacobian, `termSizes` and `slopes`. False if an entry in the block is not finite. */
  linearize(): boolean {
    this.point.differentiate(this.sections);
    this.measure(this.point.jacobian);
    const { jacobian, columns, isDynamic, y } = this.point;
    let terms: DynamicTerms | undefined;
    for (let e = 0; e < this.entries.length; e++) {
      const k = this.entries[e];
      const row = this.entryRows[e];
      const slope = Math.abs(jacobian[k]);
      if (!(slope < Infinity)) return false;
      if (slope === 0 || !isDynamic[columns[k]] || slope > SUSPECT_SLOPE * Math.max(1, this.slopes[row])) continue;
      terms ??= this.point.dynamicTerms();
      const uncancelled = terms.slope(this.equations[row], columns[k]);
      if (slope > 4 * ROUNDING * uncancelled) continue;
      jacobian[k] = 0;
      this.termSizes[row] += uncancelled * Math.abs(y[columns[k]]);
    }
    return true;
  }

  /** Sets `termSizes` and `slopes` from the finite entries of a Jacobian. */
  measure(jacobian: Float64Array): void {
    const { rowStart, columns, y, units } = this.point;
    for (let i = 0; i < this.size; i++) {
      let termSize = 0;
      let slope = 0;
      for (let k = rowStart[this.equations[i]], end = rowStart[this.equations[i] + 1]; k < end; k++) {
        const entry = Math.abs(jacobian[k]);
        if (!(entry < Infinity)) continue;
        slope += entry * units[columns[k]];
        termSize += entry * Math.abs(y[columns[k]]);
      }
      this.termSizes[i] = termSize;
      this.slopes[i] = slope;
    }
  }
}

/** All equations and variables as one block. */
export function wholeSystem(point: Trial): Block {
  const all = point.model.static.sparsity.map((_, index) => index);
  return new Block(point, point.model.static.sections, { equations: all, variables: all });
}
