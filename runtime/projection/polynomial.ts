import { transpose, type Dense } from "../linalg/matrix.js";
import type { Interval, Policy } from "./basis.js";

/** Products of Chebyshev polynomials, in lexical order from the constant. Each is an earlier one times one factor. */
export class ChebyshevTerms {
  readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly parent: Int32Array;
  /** Each term's last factor: its state, and its place in `table`. */
  private readonly state: Int32Array;
  private readonly factor: Int32Array;
  private readonly degrees: readonly number[];
  private readonly width: number;
  /** Tₖ of each state, and its slope. */
  private readonly table: Float64Array;
  private readonly slopeTable: Float64Array;

  constructor(
    terms: readonly (readonly number[])[],
    private readonly domain: readonly Interval[],
  ) {
    const places = new Map(terms.map((term, place) => [term.join(), place]));
    this.degrees = domain.map((_, j) => terms.reduce((most, term) => Math.max(most, term[j]), 0));
    this.width = Math.max(1, ...this.degrees) + 1;
    this.state = Int32Array.from(terms, (term) => term.findLastIndex((degree) => degree > 0));
    this.factor = this.state.map((j, t) => (j < 0 ? 0 : j * this.width + terms[t][j]));
    this.parent = this.state.map((j, t) => (j < 0 ? 0 : places.get(terms[t].with(j, 0).join())!));
    this.table = new Float64Array(domain.length * this.width);
    this.slopeTable = this.table.slice();
    this.values = new Float64Array(terms.length);
    this.slopes = new Float64Array(terms.length);
  }

  moveTo(states: Float64Array): void {
    const { table, slopeTable, values, parent, factor, domain, width } = this;
    for (let j = 0; j < domain.length; j++) {
      const scale = 2 / (domain[j][1] - domain[j][0]);
      const x = (states[j] - domain[j][0]) * scale - 1;
      const at = j * width;
      table[at] = 1;
      table[at + 1] = x;
      slopeTable[at + 1] = scale;
      for (let k = at + 2; k <= at + this.degrees[j]; k++) {
        table[k] = 2 * x * table[k - 1] - table[k - 2];
        slopeTable[k] = 2 * (x * slopeTable[k - 1] + scale * table[k - 1]) - slopeTable[k - 2];
      }
    }
    values[0] = 1;
    for (let t = 1; t < values.length; t++) values[t] = values[parent[t]] * table[factor[t]];
  }

  /** Valid until the next call. */
  slopesIn(j: number): Float64Array {
    const { table, slopeTable, values, slopes, parent, factor, state } = this;
    for (let t = 1; t < values.length; t++)
      slopes[t] = state[t] === j ? values[parent[t]] * slopeTable[factor[t]] : slopes[parent[t]] * table[factor[t]];
    return slopes;
  }

  policy(weights: Dense): Policy {
    const { rows, cols } = weights;
    const { data } = transpose(weights);
    // Two variables at a time share the reading of the terms.
    const combine = (terms: Float64Array, out: Float64Array, at: number): void => {
      for (let i = 0; i < cols; i += 2) {
        const first = i * rows;
        const second = Math.min(i + 1, cols - 1) * rows;
        let sum = 0;
        let other = 0;
        for (let t = 0; t < rows; t++) {
          sum += terms[t] * data[first + t];
          other += terms[t] * data[second + t];
        }
        out[at + i] = sum;
        if (i + 1 < cols) out[at + i + 1] = other;
      }
    };
    return {
      evaluate: (states, values, slopes) => {
        this.moveTo(states);
        combine(this.values, values, 0);
        if (slopes) for (let j = 0; j < states.length; j++) combine(this.slopesIn(j), slopes, j * cols);
      },
    };
  }
}
