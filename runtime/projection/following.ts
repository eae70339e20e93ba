import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { rowStarts, type Follower } from "./followers.js";

const MOST_STEPS = 60;
const MOST_HALVINGS = 40;
/** Of a value, or of its steady state if that is larger. */
const SETTLED = 1e-13;

/** Computes the followers of one period. One that its equation does not define there is NaN. */
export class Following {
  /** The point of the dynamic model. The caller fills in all that the followers read. */
  readonly z: Float64Array;
  private readonly steady: Float64Array;
  private readonly residuals: Float64Array;
  private readonly entries: Float64Array;
  /** For each follower: its entry of the Jacobian, and that entry's value at the steady state. */
  private readonly places: number[];
  private readonly slopes: number[];
  /** The first follower of each run that reads none of its own. */
  private readonly stages: number[] = [];

  constructor(
    private readonly model: Model,
    private readonly point: Point,
    private readonly followers: readonly Follower[],
  ) {
    const { sparsity, incidence = sparsity } = model.dynamic;
    const [n, starts] = [sparsity.length, rowStarts(sparsity)];
    this.z = steadyPoint(point);
    this.steady = this.z.slice(2 * n);
    [this.residuals, this.entries] = [new Float64Array(n), new Float64Array(sparsity.flat().length)];
    model.dynamic.jacobian(this.z, point.p, this.steady, this.entries);
    this.places = followers.map(([equation, variable]) => starts[equation] + sparsity[equation].indexOf(n + variable));
    this.slopes = this.places.map((place) => this.entries[place]);
    followers.forEach(([equation], k) => {
      const stage = followers.slice(this.stages.at(-1), k);
      if (k === 0 || model.contract === 1 || stage.some(([, variable]) => incidence[equation].includes(n + variable)))
        this.stages.push(k);
    });
  }

  solve(): void {
    const { z, followers, stages, residuals, slopes, steady } = this;
    const n = residuals.length;
    for (const [, variable] of followers) z[n + variable] = steady[variable];
    if (followers.length > 0) this.#evaluate();
    for (let s = 0; s < stages.length; s++) {
      const end = stages[s + 1] ?? followers.length;
      // Most equations define their variable outright, and so one step at a fixed slope solves them.
      for (let k = stages[s]; k < end; k++) z[n + followers[k][1]] -= residuals[followers[k][0]] / slopes[k];
      this.#evaluate();
      for (let k = stages[s]; k < end; k++)
        if (!this.#isSettled(k, residuals[followers[k][0]] / slopes[k])) this.#search(k);
    }
  }

  #evaluate(): void {
    this.model.dynamic.residual(this.z, this.point.p, this.steady, this.residuals);
  }

  #isSettled(k: number, step: number): boolean {
    const [, variable] = this.followers[k];
    const size = Math.abs(this.z[this.residuals.length + variable]) + Math.abs(this.steady[variable]);
    return step === 0 || Math.abs(step) <= SETTLED * size;
  }

  /** Newton's method, from the variable's last value where that is known. */
  #search(k: number): void {
    const { z, residuals, entries } = this;
    const [equation, variable] = this.followers[k];
    const at = residuals.length + variable;
    z[at] = Number.isFinite(z[variable]) ? z[variable] : this.steady[variable];
    this.#evaluate();
    for (let count = 0; count < MOST_STEPS && Number.isFinite(residuals[equation]); count++) {
      this.model.dynamic.jacobian(z, this.point.p, this.steady, entries);
      const [from, before, step] = [
        z[at],
        Math.abs(residuals[equation]),
        residuals[equation] / entries[this.places[k]],
      ];
      if (this.#isSettled(k, step)) return;
      let halvings = 0;
      do {
        z[at] = from - step / 2 ** halvings;
        this.#evaluate();
      } while (!(Math.abs(residuals[equation]) < before) && ++halvings < MOST_HALVINGS);
      // No step helps where rounding is all that is left.
      if (halvings === MOST_HALVINGS && Math.abs(step) <= Math.sqrt(SETTLED) * (1 + Math.abs(from))) return;
      if (halvings === MOST_HALVINGS) break;
    }
    z[at] = NaN;
    this.#evaluate();
  }
}
