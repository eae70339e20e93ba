import type { Law } from "../../analysis/law.js";
import { pickRows, type LinearRule } from "../../analysis/linear-rule.js";
import { dense, type Dense } from "../../linalg/matrix.js";
import { multiplyInto } from "../../linalg/multiply.js";
import { viewOf } from "../../linalg/views.js";
import type { Monomial } from "./monomials.js";

/** A deviation this many times a variable's level or unit has exploded. */
const EXPLODED = 1e12;

const orderOf = ({ factors, risk }: Monomial): number => factors.length + risk;

/** The buffers for a number of economies. */
interface Work {
  readonly runs: number;
  /** The linear terms, then the monomials. */
  readonly features: Dense;
  /** What the monomials are products of, with a last row of ones: s itself, or under pruning its first-order part. */
  readonly base: Dense;
  readonly next: Dense;
  readonly part: Dense;
}

/**
 * A polynomial rule in motion. The state is the deviation of y⁻. Under pruning it is followed by that deviation's
 * first-order part and, at order 3, its second-order part; products then keep only the terms up to the rule's order
 * (Andreasen, Fernández-Villaverde and Rubio-Ramírez).
 */
export class PolynomialLaw implements Law {
  readonly shockCount: number;
  readonly remedy: string;
  private readonly states: number;
  private readonly inputs: number;
  /** How many lower-order parts the state carries. */
  private readonly parts: number;
  /** Three rows of `base` for each monomial. */
  private readonly factors: Int32Array;
  private readonly secondOrderCount: number;
  /** The coefficients of the declared variables and then of the states, and views of the parts of that. */
  private readonly all: Dense;
  private readonly ofStates: Dense;
  private readonly linear: Dense;
  private readonly upToSecond: Dense;
  private readonly bounds: Float64Array;
  /** The row of `all` for each state. */
  private readonly stateRows: readonly number[];
  private work: Work | undefined;

  constructor(
    private readonly rule: LinearRule,
    monomials: readonly Monomial[],
    readonly variableCount: number,
    order: number,
    pruning: boolean,
  ) {
    const { g, states, steadyState, units } = rule;
    [this.states, this.inputs, this.shockCount] = [states.length, g.cols, g.cols - states.length];
    this.parts = pruning ? order - 1 : 0;
    this.remedy = pruning
      ? "A root of the first-order solution is explosive, or the shocks or the start are far too large."
      : "Add pruning to stoch_simul, or pass { pruning: true }: it leaves out the products of higher terms that drive this.";
    this.factors = Int32Array.from(
      monomials.flatMap(({ factors }) => [...factors, g.cols, g.cols, g.cols].slice(0, 3)),
    );
    this.secondOrderCount = monomials.filter((monomial) => orderOf(monomial) === 2).length;

    const coefficients = dense(g.rows, g.cols + monomials.length);
    for (let i = 0; i < g.rows; i++) {
      coefficients.data.set(g.data.subarray(i * g.cols, (i + 1) * g.cols), i * coefficients.cols);
      monomials.forEach(
        (monomial, m) => (coefficients.data[i * coefficients.cols + g.cols + m] = monomial.coefficients[i]),
      );
    }
    const rows = [...new Set([...Array(variableCount).keys(), ...states])];
    this.stateRows = states.map((state) => rows.indexOf(state));
    this.all = pickRows(coefficients, rows);
    this.ofStates = pickRows(coefficients, states);
    this.linear = pickRows(g, states);
    this.upToSecond = pickRows(coefficients, states, 0, g.cols + this.secondOrderCount);
    this.bounds = Float64Array.from(rows, (row) => EXPLODED * Math.max(1, Math.abs(steadyState[row]), units[row]));
  }

  stateAt(levels: Float64Array): Float64Array {
    const { states, steadyState } = this.rule;
    const state = new Float64Array((1 + this.parts) * states.length);
    states.forEach((variable, i) => (state[i] = levels[variable] - steadyState[variable]));
    // As in Dynare, a start away from the steady state counts as first order.
    return this.parts > 0 ? state.copyWithin(states.length, 0, states.length) : state;
  }

  step(state: Dense, shocks: Dense, levels?: Dense): boolean {
    const { states: nb, inputs, parts } = this;
    const runs = state.cols;
    const { features, base, next, part } = this.workFor(runs);
    const block = (index: number): Float64Array => state.data.subarray(index * nb * runs, (index + 1) * nb * runs);
    base.data.set(block(parts > 0 ? 1 : 0));
    base.data.set(shocks.data, nb * runs);
    this.multiplyOut(features.data, base.data, runs);

    if (parts === 2) {
      // The second-order part moves by its own lag and the second-order terms in the first-order part.
      features.data.set(block(2));
      features.data.fill(0, nb * runs, inputs * runs);
      multiplyInto(part, this.upToSecond, viewOf(features.data, this.upToSecond.cols, runs));
      this.addCrossTerms(features.data, base.data, runs);
      block(2).set(part.data);
    }
    features.data.set(block(0));
    features.data.set(shocks.data, nb * runs);
    if (parts > 0) multiplyInto(viewOf(block(1), nb, runs), this.linear, viewOf(base.data, inputs, runs));

    if (!levels) {
      multiplyInto(viewOf(state.data, nb, runs), this.ofStates, features);
      return block(0).every((value, k) => Math.abs(value) <= this.bounds[this.stateRows[Math.floor(k / runs)]]);
    }
    multiplyInto(next, this.all, features);
    for (let i = 0; i < nb; i++)
      for (let r = 0; r < runs; r++) state.data[i * runs + r] = next.data[this.stateRows[i] * runs + r];
    for (let i = 0; i < next.rows; i++) {
      for (let k = i * runs; k < (i + 1) * runs; k++) {
        if (!(Math.abs(next.data[k]) <= this.bounds[i])) return false;
        if (i < this.variableCount) levels.data[k] = this.rule.steadyState[i] + next.data[k];
      }
    }
    return true;
  }

  private multiplyOut(features: Float64Array, base: Float64Array, runs: number): void {
    const { factors } = this;
    for (let m = 0, at = this.inputs * runs; m < factors.length; m += 3) {
      const a = factors[m] * runs;
      const b = factors[m + 1] * runs;
      const c = factors[m + 2] * runs;
      for (let r = 0; r < runs; r++) features[at++] = base[a + r] * base[b + r] * base[c + r];
    }
  }

  /** To each square a·b adds its third-order part, a₁·b₂ + a₂·b₁. The first features must hold the second-order part. */
  private addCrossTerms(features: Float64Array, base: Float64Array, runs: number): void {
    const { factors, inputs } = this;
    for (let m = 0; m < this.secondOrderCount; m++) {
      if (factors[3 * m] === inputs) continue;
      const a = factors[3 * m] * runs;
      const b = factors[3 * m + 1] * runs;
      for (let r = 0; r < runs; r++)
        features[(inputs + m) * runs + r] += base[a + r] * features[b + r] + features[a + r] * base[b + r];
    }
  }

  private workFor(runs: number): Work {
    if (this.work?.runs === runs) return this.work;
    const base = dense(this.inputs + 1, runs);
    base.data.fill(1);
    return (this.work = {
      runs,
      base,
      features: dense(this.all.cols, runs),
      next: dense(this.all.rows, runs),
      part: dense(this.states, runs),
    });
  }
}
