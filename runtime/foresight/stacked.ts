import type { Bound } from "../core/bounds.js";
import type { Model } from "../core/model.js";
import { unknownCount } from "../core/variables.js";
import { BandedSolver } from "./banded.js";
import { complement, type Complement, type Reformulation } from "./complementarity.js";
import type { Horizon } from "./horizon.js";
import { wholeModel, type Part } from "./parts.js";

/**
 * The model's equations in all periods at once. `y` and `x` hold a row for each period from `firstSolved` − 1 to
 * `lastSolved` + 1; `residuals`, `terms`, `slopes` and steps have one for each solved period.
 * It can be narrowed to some periods and a part of the model, and then holds all else still.
 */
export class StackedSystem {
  readonly n: number;
  readonly solvedPeriods: number;
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  /** Σ |∂f/∂z| |z| and Σ |∂f/∂z| for each equation in each period, as of the last `measure` there. */
  readonly terms: Float64Array;
  readonly slopes: Float64Array;
  /** The solved periods in view are those from `from` to just before `to`. */
  from = 0;
  to: number;
  /** Taken from the residuals during a homotopy. */
  offset: Float64Array | undefined;
  reformulation: Reformulation = "min";
  /** The first entry of the last Newton step's Jacobian that was not finite, as a place in `residuals`; or −1. */
  notDifferentiable = -1;
  readonly point: Float64Array;
  /** At the period last measured. Equation i has the entries from rowStart[i] up to rowStart[i + 1]. */
  readonly jacobian: Float64Array;
  readonly rowStart: Int32Array;
  private readonly whole: Part;
  private part: Part;
  private readonly solver: BandedSolver;
  private readonly out: Float64Array;
  private readonly columns: Int32Array;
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
    [this.n, this.solvedPeriods, this.to] = [n, periods, periods];
    this.part = this.whole = wholeModel(n);
    this.y = new Float64Array((periods + 2) * n);
    this.x = new Float64Array((periods + 2) * q);
    this.residuals = new Float64Array(periods * n);
    this.terms = new Float64Array(periods * n);
    this.slopes = new Float64Array(periods * n);
    this.point = new Float64Array(3 * n + q);
    this.solver = new BandedSolver(n, periods);
    this.out = new Float64Array(n);
    this.columns = Int32Array.from(sparsity.flat());
    this.jacobian = new Float64Array(this.columns.length);
    this.rowStart = new Int32Array(n + 1);
    sparsity.forEach((row, i) => (this.rowStart[i + 1] = this.rowStart[i] + row.length));
    this.boundOf = sparsity.map((_, row) => bounds.find(({ equation }) => equation === row));
  }

  /** The unknowns that the last Newton step left undetermined, as places among those in view. */
  get free(): readonly number[] {
    return this.solver.free;
  }

  /** Those worth trying, in order. */
  get reformulations(): readonly Reformulation[] {
    return this.bounds.length > 0 ? ["min", "fischer-burmeister"] : ["min"];
  }

  /** With no arguments, the whole system is in view again. */
  narrowTo(part = this.whole, from = 0, to = this.solvedPeriods): void {
    [this.part, this.from, this.to] = [part, from, to];
  }

  isUnknown(variable: number, t: number): boolean {
    const isInView = t >= this.from && t < this.to && this.part.variables[variable] === 1;
    return isInView && this.horizon.isUnknown(variable, this.horizon.firstSolved + t);
  }

  /** Whether this equation must hold in the t-th solved period. */
  isImposed(equation: number, t: number): boolean {
    return this.part.equations[equation] === 1 && this.horizon.isUnknown(equation, this.horizon.firstSolved + t);
  }

  /** Sets `point` to the arguments of the t-th solved period. */
  moveTo(t: number): void {
    const { n, point, x, y } = this;
    const q = point.length - 3 * n;
    for (let i = 0; i < 3 * n; i++) point[i] = y[t * n + i];
    for (let j = 0; j < q; j++) point[3 * n + j] = x[(t + 1) * q + j];
  }

  /** Fills `residuals` for the periods in view. False if one is not finite. */
  evaluate(): boolean {
    const { n, horizon, out, residuals, offset } = this;
    let total = 0;
    for (let t = this.from; t < this.to; t++) {
      this.moveTo(t);
      this.model.dynamic.residual(this.point, this.p, this.steady, out);
      for (const bound of this.bounds) out[bound.equation] = this.complementAt(bound).value;
      if (this.part !== this.whole || !horizon.isInside(horizon.firstSolved + t))
        for (let i = 0; i < n; i++) if (!this.isImposed(i, t)) out[i] = 0;
      for (let i = 0; i < n; i++) total += 0 * (residuals[t * n + i] = offset ? out[i] - offset[t * n + i] : out[i]);
    }
    return total === 0;
  }

  /** Moves to the t-th solved period, and computes its `jacobian`, `terms` and `slopes`. */
  measure(t: number): void {
    const { n, point, jacobian, columns, rowStart } = this;
    this.moveTo(t);
    this.model.dynamic.jacobian(point, this.p, this.steady, jacobian);
    if (this.bounds.length > 0) this.model.dynamic.residual(point, this.p, this.steady, this.out);
    for (let i = 0; i < n; i++) {
      let terms = 0;
      let slopes = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const slope = Math.abs(jacobian[k]);
        const term = slope * Math.abs(point[columns[k]]);
        if (!(term < Infinity)) continue;
        terms += term;
        slopes += slope;
      }
      const bound = this.boundOf[i];
      if (bound) {
        const { byResidual, byVariable } = this.complementAt(bound);
        terms = Math.abs(byResidual) * terms + Math.abs(byVariable * point[n + bound.variable]);
        slopes = Math.abs(byResidual) * slopes + Math.abs(byVariable);
      }
      this.terms[t * n + i] = terms;
      this.slopes[t * n + i] = slopes;
    }
  }

  /** Solves J·step = residuals for the periods in view, as last evaluated. False if the Jacobian is not finite there. */
  newtonStep(step: Float64Array): boolean {
    this.notDifferentiable = -1;
    this.solver.solve(step.subarray(this.from * this.n, this.to * this.n), (t) => this.load(this.from + t));
    return this.notDifferentiable < 0;
  }

  /** `out` must hold the model's own residuals. */
  private complementAt({ equation, variable, lower, upper }: Bound): Complement {
    complement(this.condition, this.out[equation], this.point[this.n + variable], lower, upper, this.reformulation);
    return this.condition;
  }

  /** Adds the t-th solved period's linearized equations to the front, each scaled to a largest entry of 1. */
  private load(t: number): void {
    const { n, horizon, jacobian, columns, rowStart } = this;
    const { front } = this.solver;
    const period = horizon.firstSolved + t;
    const isInterior =
      this.part === this.whole &&
      t > this.from &&
      t + 1 < this.to &&
      horizon.isInside(period - 1) &&
      horizon.isInside(period + 1);
    this.measure(t);
    // Column c of the model is column (c + shift) mod 3n of the front.
    const shift = ((t - this.from + 2) % 3) * n;
    const place = (column: number): number => (column + shift < 3 * n ? column + shift : column + shift - 3 * n);

    for (let i = 0; i < n; i++) {
      if (!isInterior && !this.isUnknown(i, t)) front.add(front.newRow(0), place(n + i), 1);
      if (!isInterior && !this.isImposed(i, t)) continue;
      const bound = this.boundOf[i];
      const byResidual = bound ? this.complementAt(bound).byResidual : 1;
      const byVariable = bound && this.isUnknown(bound.variable, t) ? this.condition.byVariable : 0;
      let largest = Math.abs(byVariable);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const column = columns[k];
        const isUnknown = column < 3 * n && (isInterior || this.isUnknown(column % n, t + Math.floor(column / n) - 1));
        // An auxiliary variable may only repeat a given value, as k(-2) = 0 under a root. The step then needs no slope.
        if (!Number.isFinite(jacobian[k]) && column % n >= unknownCount(this.model)) jacobian[k] = 0;
        jacobian[k] = isUnknown && byResidual !== 0 ? jacobian[k] * byResidual : 0;
        largest = Math.max(largest, Math.abs(jacobian[k]));
      }
      if (!(largest < Infinity) && this.notDifferentiable < 0) this.notDifferentiable = t * n + i;
      if (!(largest > 0 && largest < Infinity)) continue;
      const row = front.newRow(this.residuals[t * n + i] / largest);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (jacobian[k] !== 0) front.add(row, place(columns[k]), jacobian[k] / largest);
      if (bound && byVariable !== 0) front.add(row, place(n + bound.variable), byVariable / largest);
    }
  }
}
