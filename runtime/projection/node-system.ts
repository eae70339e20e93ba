import { steadyPoint } from "../core/point.js";
import { complement, type Complement } from "../foresight/complementarity.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { CURRENT, LEAD, indicesOf, placesIn, type Indices } from "../perturbation/indices.js";
import { upTo, type Policy } from "./basis.js";
import type { NodeModel } from "./economy.js";
import type { Quadrature } from "./quadrature.js";
import { drift, surprise, unlinked } from "./states.js";

/** The expected residuals at one node, as a function of today's unknowns, when a given policy holds tomorrow. */
export class NodeSystem {
  /** The model's equation behind each row: all but the laws of the states, and the followers'. */
  readonly equations: readonly number[];
  readonly residuals: Float64Array;
  readonly jacobian: Dense;
  /** Today's variables, all of them. */
  readonly today: Float64Array;
  /** How often it was evaluated without its Jacobian, and with it. */
  readonly evaluations = [0, 0];
  private readonly indices: Indices;
  private readonly z: Float64Array;
  private readonly steady: Float64Array;
  private readonly rowOf: Int32Array;
  private readonly unknownPlace: Int32Array;
  private readonly forecastPlace: Int32Array;
  /** For a variable that is itself a state, its place among the states; else -1. */
  private readonly statePlace: Int32Array;
  /** For each quadrature node, what its innovations add to each state. */
  private readonly surprises: Float64Array;
  private readonly drifts: Float64Array;
  private readonly next: Float64Array;
  private readonly forecast: Float64Array;
  private readonly slopes: Float64Array;
  /** The slope of each row in each state's drift. */
  private readonly byDrift: Float64Array;
  private readonly modelResiduals: Float64Array;
  private readonly modelJacobian: Float64Array;
  private readonly bounds: Float64Array;
  private readonly bound: Complement = { value: 0, byResidual: 0, byVariable: 0 };

  constructor(
    readonly economy: NodeModel,
    private readonly quadrature: Quadrature,
  ) {
    const { model, point, states, followers, unknowns, forecasts } = economy;
    const [n, d] = [point.y.length, states.length];
    const { innovations } = quadrature;
    this.indices = indicesOf(model);
    this.equations = upTo(n).filter(
      (row) => !states.some(({ equation }) => equation === row) && !followers.some(([equation]) => equation === row),
    );
    this.z = steadyPoint(point);
    this.steady = this.z.slice(2 * n);
    this.today = this.z.subarray(n, 2 * n);
    this.rowOf = placesIn(this.equations, n);
    this.unknownPlace = placesIn(unknowns, n);
    this.forecastPlace = placesIn(forecasts, n);
    this.statePlace = Int32Array.from(upTo(n), (i) => states.findIndex(({ column }) => column === n + i));
    this.surprises = new Float64Array(innovations.rows * d).map((_, k) =>
      surprise(states[k % d], innovations.data, Math.floor(k / d) * innovations.cols),
    );
    [this.drifts, this.next] = [new Float64Array(d), new Float64Array(d)];
    [this.forecast, this.slopes] = [new Float64Array(forecasts.length), new Float64Array(d * forecasts.length)];
    this.residuals = new Float64Array(unknowns.length);
    this.jacobian = dense(unknowns.length, unknowns.length);
    this.byDrift = new Float64Array(unknowns.length * d);
    this.modelResiduals = new Float64Array(n);
    this.modelJacobian = new Float64Array(this.indices.part.length);
    this.bounds = new Float64Array(2 * (model.dynamic.complementarity?.conditions.length ?? 0));
    model.dynamic.complementarity?.bounds(point.p, this.bounds);
  }

  moveTo(states: Float64Array, at = 0): void {
    const all = this.economy.states;
    for (let j = 0; j < all.length; j++) this.z[all[j].column] = states[at + j];
  }

  evaluate(values: Float64Array, policy: Policy, withJacobian: boolean): void {
    const { z, today, residuals, equations, drifts, next, forecast, modelResiduals, surprises } = this;
    const { model, point, states, unknowns, forecasts } = this.economy;
    const { weights } = this.quadrature;
    const n = today.length;
    const d = states.length;
    this.evaluations[Number(withJacobian)]++;
    for (let i = 0; i < unknowns.length; i++) {
      today[unknowns[i]] = values[i];
      residuals[i] = 0;
    }
    for (let j = 0; j < d; j++) drifts[j] = drift(states[j], today);
    if (withJacobian) {
      this.jacobian.data.fill(0);
      this.byDrift.fill(0);
    }
    for (let node = 0; node < weights.length; node++) {
      for (let j = 0; j < d; j++) {
        next[j] = unlinked(states[j], drifts[j] + surprises[node * d + j]);
        if (states[j].equation !== undefined) z[states[j].column + n] = next[j];
      }
      policy.evaluate(next, forecast, withJacobian ? this.slopes : undefined);
      for (let i = 0; i < forecasts.length; i++) z[2 * n + forecasts[i]] = forecast[i];
      model.dynamic.residual(z, point.p, this.steady, modelResiduals);
      for (let i = 0; i < equations.length; i++) residuals[i] += weights[node] * modelResiduals[equations[i]];
      if (withJacobian) this.addSlopes(weights[node]);
    }
    if (withJacobian) this.chainDrifts();
    if (this.bounds.length > 0) this.applyBounds(withJacobian);
  }

  private addSlopes(weight: number): void {
    const { modelJacobian, byDrift, slopes, next, rowOf, unknownPlace } = this;
    const { model, point, states, forecasts } = this.economy;
    const { equation, part, subject } = this.indices;
    const { cols, data } = this.jacobian;
    const d = states.length;
    model.dynamic.jacobian(this.z, point.p, this.steady, modelJacobian);
    for (let k = 0; k < modelJacobian.length; k++) {
      const row = rowOf[equation[k]];
      if (row < 0) continue;
      const slope = weight * modelJacobian[k];
      if (part[k] === CURRENT && unknownPlace[subject[k]] >= 0) data[row * cols + unknownPlace[subject[k]]] += slope;
      if (part[k] !== LEAD) continue;
      const place = this.forecastPlace[subject[k]];
      for (let j = 0; j < d; j++) {
        const byState = place >= 0 ? slopes[j * forecasts.length + place] : Number(this.statePlace[subject[k]] === j);
        byDrift[row * d + j] += slope * byState * (states[j].inLogs ? next[j] : 1);
      }
    }
  }

  private chainDrifts(): void {
    const { states } = this.economy;
    const { rows, cols, data } = this.jacobian;
    for (let j = 0; j < states.length; j++) {
      const { lags, inLogs } = states[j];
      for (let k = 0; k < lags.length; k++) {
        const column = this.unknownPlace[lags[k][0]];
        if (column < 0) continue;
        const slope = inLogs ? lags[k][1] / this.today[lags[k][0]] : lags[k][1];
        for (let row = 0; row < rows; row++) data[row * cols + column] += this.byDrift[row * states.length + j] * slope;
      }
    }
  }

  private applyBounds(withJacobian: boolean): void {
    const { bound, bounds, residuals } = this;
    const { cols, data } = this.jacobian;
    this.economy.model.dynamic.complementarity!.conditions.forEach(({ equation, variable }, k) => {
      const [row, column] = [this.rowOf[equation], this.unknownPlace[variable]];
      complement(bound, residuals[row], this.today[variable], bounds[2 * k], bounds[2 * k + 1], "min");
      residuals[row] = bound.value;
      if (!withJacobian) return;
      for (let j = 0; j < cols; j++) data[row * cols + j] *= bound.byResidual;
      if (column >= 0) data[row * cols + column] += bound.byVariable;
    });
  }
}
