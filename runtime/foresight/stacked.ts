import type { Model } from "../model.js";
import { BandedSolver } from "./banded.js";
import { complement, type Complement, type Reformulation } from "./complementarity.js";
import type { Horizon } from "./horizon.js";

export interface Bound {
  readonly equation: number;
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
}

/**
 * The model's equations in all periods at once. `y` and `x` hold a row for each period from `firstSolved` − 1 to
 * `lastSolved` + 1; `residuals`, `tolerances` and steps have one for each solved period.
 */
export class StackedSystem {
  readonly n: number;
  readonly solvedPeriods: number;
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  /** What rounding explains of each residual, as of the last Newton step. */
  readonly tolerances: Float64Array;
  /** Taken from the residuals during a homotopy. */
  offset: Float64Array | undefined;
  reformulation: Reformulation = "min";
  /** The first entry of the last Newton step's Jacobian that was not finite, as a place in `residuals`; or −1. */
  notDifferentiable = -1;
  readonly point: Float64Array;
  private readonly solver: BandedSolver;
  private readonly out: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly rowStart: Int32Array;
  private readonly columns: Int32Array;
  /** The size of each column's variable along the path. */
  private readonly magnitudes: Float64Array;
  private readonly boundOf: (Bound | undefined)[];
  private readonly condition: Complement = { value: 0, byResidual: 1, byVariable: 0 };

  constructor(
    readonly model: Model,
    readonly horizon: Horizon,
    readonly p: Float64Array,
    readonly steady: Float64Array,
    readonly bounds: readonly Bound[],
  ) {
    const { sparsity } = model.dynamic;
    const [n, q] = [model.equations.length, model.shocks.length];
    const periods = horizon.lastSolved - horizon.firstSolved + 1;
    [this.n, this.solvedPeriods] = [n, periods];
    this.y = new Float64Array((periods + 2) * n);
    this.x = new Float64Array((periods + 2) * q);
    this.residuals = new Float64Array(periods * n);
    this.tolerances = new Float64Array(periods * n);
    this.point = new Float64Array(3 * n + q);
    this.solver = new BandedSolver(n, periods);
    this.out = new Float64Array(n);
    this.columns = Int32Array.from(sparsity.flat());
    this.jacobian = new Float64Array(this.columns.length);
    this.rowStart = new Int32Array(n + 1);
    sparsity.forEach((row, i) => (this.rowStart[i + 1] = this.rowStart[i] + row.length));
    this.magnitudes = new Float64Array(3 * n + q);
    this.boundOf = sparsity.map((_, row) => bounds.find(({ equation }) => equation === row));
  }

  /** The unknowns that the last Newton step left undetermined, as places in `residuals`. */
  get free(): readonly number[] {
    return this.solver.free;
  }

  /** Sets `point` to the arguments of the t-th solved period. */
  moveTo(t: number): void {
    const { n, point, x, y } = this;
    const q = point.length - 3 * n;
    for (let i = 0; i < 3 * n; i++) point[i] = y[t * n + i];
    for (let j = 0; j < q; j++) point[3 * n + j] = x[(t + 1) * q + j];
  }

  /** Fills `residuals`, and returns their Euclidean norm. */
  evaluate(): number {
    const { n, horizon, out, residuals, offset } = this;
    let squares = 0;
    for (let t = 0; t < this.solvedPeriods; t++) {
      this.moveTo(t);
      this.model.dynamic.residual(this.point, this.p, this.steady, out);
      for (const bound of this.bounds) out[bound.equation] = this.complementAt(bound).value;
      const period = horizon.firstSolved + t;
      if (!horizon.isInside(period)) for (let i = 0; i < n; i++) if (!horizon.isUnknown(i, period)) out[i] = 0;
      for (let i = 0; i < n; i++) {
        const residual = (residuals[t * n + i] = offset ? out[i] - offset[t * n + i] : out[i]);
        squares += residual * residual;
      }
    }
    return Math.sqrt(squares);
  }

  /** Solves J·step = residuals at the point last evaluated. False if the Jacobian is not finite there. */
  newtonStep(step: Float64Array): boolean {
    const { n, magnitudes, y, x } = this;
    const q = magnitudes.length - 3 * n;
    magnitudes.fill(0);
    for (let t = 0; t < this.solvedPeriods + 2; t++) {
      for (let i = 0; i < n; i++) magnitudes[i] = Math.max(magnitudes[i], Math.abs(y[t * n + i]) || 0);
      for (let j = 0; j < q; j++) magnitudes[3 * n + j] = Math.max(magnitudes[3 * n + j], Math.abs(x[t * q + j]) || 0);
    }
    magnitudes.copyWithin(n, 0, n).copyWithin(2 * n, 0, n);
    this.notDifferentiable = -1;
    this.solver.solve(step, (t) => this.load(t));
    return this.notDifferentiable < 0;
  }

  /** `out` must hold the model's own residuals. */
  private complementAt({ equation, variable, lower, upper }: Bound): Complement {
    complement(this.condition, this.out[equation], this.point[this.n + variable], lower, upper, this.reformulation);
    return this.condition;
  }

  /** Adds the t-th solved period's linearized equations to the front, each scaled to a largest entry of 1. */
  private load(t: number): void {
    const { n, horizon, jacobian, columns, rowStart, magnitudes } = this;
    const { front } = this.solver;
    const period = horizon.firstSolved + t;
    const isInterior = horizon.isInside(period - 1) && horizon.isInside(period + 1);
    this.moveTo(t);
    this.model.dynamic.jacobian(this.point, this.p, this.steady, jacobian);
    if (this.bounds.length > 0) this.model.dynamic.residual(this.point, this.p, this.steady, this.out);
    // Column c of the model is column (c + shift) mod 3n of the front.
    const shift = ((t + 2) % 3) * n;
    const place = (column: number): number => (column + shift < 3 * n ? column + shift : column + shift - 3 * n);

    for (let i = 0; i < n; i++) {
      if (!isInterior && !horizon.isUnknown(i, period)) {
        front.add(front.newRow(0), place(n + i), 1);
        continue;
      }
      const bound = this.boundOf[i];
      const byResidual = bound ? this.complementAt(bound).byResidual : 1;
      const byVariable = bound ? this.condition.byVariable : 0;
      let largest = Math.abs(byVariable);
      let termSize = bound ? magnitudes[bound.variable] + 0.01 : 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const column = columns[k];
        const size = Math.abs(jacobian[k]) * (magnitudes[column] + 0.01);
        if (size < Infinity) termSize += size;
        const isUnknown =
          column < 3 * n && (isInterior || horizon.isUnknown(column % n, period + Math.floor(column / n) - 1));
        jacobian[k] = isUnknown && byResidual !== 0 ? jacobian[k] * byResidual : 0;
        largest = Math.max(largest, Math.abs(jacobian[k]));
      }
      this.tolerances[t * n + i] = Number.EPSILON * termSize;
      if (!(largest < Infinity) && this.notDifferentiable < 0) this.notDifferentiable = t * n + i;
      if (!(largest > 0 && largest < Infinity)) continue;
      const row = front.newRow(this.residuals[t * n + i] / largest);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (jacobian[k] !== 0) front.add(row, place(columns[k]), jacobian[k] / largest);
      if (bound && byVariable !== 0) front.add(row, place(n + bound.variable), byVariable / largest);
    }
  }
}
